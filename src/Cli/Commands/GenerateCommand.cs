using System.CommandLine;
using PrpUmp.Cli.Options;
using PrpUmp.Cli.Screen;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Cli.Commands;

internal sealed class GenerateCommand : ProductCommand
{
    private readonly Option<string?> set = Flags
        .Text("--set", "NAME", "Make a whole set: small (the paper's Table 1 sizes) or large (Table 2).")
        .AcceptOnlyFromAmong("small", "large");

    private readonly Option<long?> wells = Flags.Whole("--wells", "Wells of a single field. Default: 100.", most: Limits.Wells);
    private readonly Option<long?> days = Flags.Whole("--days", "Days in its horizon. Default: 10.", most: Limits.Days);
    private readonly Option<long?> vehicles = Flags.Whole("--vehicles", "Vehicles in its fleet. Default: 2.", most: Limits.Vehicles);
    private readonly Option<double?> shift = Flags.Positive("--shift", "MINUTES", "The longest a route may take. Default: 480.");
    private readonly Option<string?> layout = Flags
        .Text("--layout", "KIND", "Place the wells as clustered (the default) or uniform.")
        .AcceptOnlyFromAmong("clustered", "uniform");
    private readonly Option<string?> shape = Flags
        .Text(
            "--shape",
            "NAME",
            $"Make a field unlike the paper's, which brings its own default size: {string.Join(", ", FieldShape.All.Select(each => each.Name))}."
        )
        .AcceptOnlyFromAmong([.. FieldShape.All.Select(each => each.Name)]);
    private readonly Option<bool> roads = Flags.Switch(
        "--roads",
        "Give travel as a matrix in which times differ by direction and some roads are closed."
    );
    private readonly Option<string?> fill = Flags
        .Text("--fill", "CURVE", "Let the wells fill gradually, as easing or linear, with last visits and end values.")
        .AcceptOnlyFromAmong("easing", "linear");
    private readonly Option<double?> price = Flags.NotNegative("--price", "PRICE", "The price of a unit of volume. Default: 1.");
    private readonly Option<double?> costPerHour = Flags.NotNegative("--cost-per-hour", "COST", "The cost of a route's hour. Default: 0.");
    private readonly Option<double?> costPerDay = Flags.NotNegative(
        "--cost-per-day",
        "COST",
        "The cost of each day on which a vehicle goes out. Default: 0."
    );
    private readonly Option<bool> allowIdle = Flags.Switch("--allow-idle", "A vehicle may stay at the depot for a day.");
    private readonly Option<long?> seed = Flags.Whole("--seed", "The random seed. Default: 1.", long.MinValue);
    private readonly Option<string?> path = Flags.Text(
        "--out",
        "PATH",
        "A folder, or a .json file for a single field. Default: standard output."
    );

    public GenerateCommand(Terminal terminal)
        : base(
            terminal,
            "generate",
            "Make synthetic instances.",
            "generate --wells 300 --days 10 --vehicles 3 --seed 7 --out field.json",
            "generate --shape quick-stops --seed 2 --out quick-stops.json",
            "generate --fill easing --price 60 --cost-per-hour 90 --cost-per-day 200 --allow-idle --out paying.json",
            "generate --set small --out small"
        )
    {
        foreach (var option in FieldOptions.Prepend(set).Append(path))
            Add(option);
    }

    private Option[] FieldOptions =>
        [wells, days, vehicles, shift, layout, shape, roads, fill, price, costPerHour, costPerDay, allowIdle, seed];

    protected override int Run(ParseResult arguments)
    {
        var destination = arguments.GetValue(path);
        var setName = arguments.GetValue(set);
        if (setName is not null && destination is null)
            throw new InputException("--set needs --out, the folder to write to");
        if (setName is not null && Flags.FirstGiven(arguments, FieldOptions) is { } stray)
            throw new InputException($"{stray} cannot be combined with --set, which fixes every size and seed");

        foreach (
            var recipe in setName switch
            {
                "small" => PaperSizes.Small,
                "large" => PaperSizes.Large,
                _ => [Recipe(arguments)],
            }
        )
        {
            var instance = FieldGenerator.Generate(recipe);
            if (destination is null)
            {
                InstanceJsonWriter.Write(instance, Terminal.Out);
                continue;
            }

            var isFile = setName is null && destination.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
            var file = isFile ? destination : Path.Combine(destination, $"{instance.Name}.json");
            InstanceFile.Write(instance, file);
            Terminal.Note($"wrote {file}");
        }

        return ExitCode.Done;
    }

    private FieldRecipe Recipe(ParseResult arguments)
    {
        var kind = arguments.GetValue(shape) is { } name ? FieldShape.Named(name) : null;
        if (kind is not null && arguments.GetValue(layout) is not null)
            throw new InputException("--layout cannot be combined with --shape, which places the wells itself");

        var size = kind?.Size ?? (Wells: 100, Days: 10, Vehicles: 2);
        var n = (int)(arguments.GetValue(wells) ?? size.Wells);
        var p = (int)(arguments.GetValue(days) ?? size.Days);
        var r = (int)(arguments.GetValue(vehicles) ?? size.Vehicles);
        var curve = arguments.GetValue(fill);
        var fieldSeed = arguments.GetValue(seed) ?? 1;
        return new FieldRecipe(
            $"{kind?.Name ?? "field"}{(curve is null ? "" : $"-{curve}")}-{n}-{p}-{r}-s{fieldSeed}",
            n,
            p,
            r,
            arguments.GetValue(layout) == "uniform" ? FieldLayout.Uniform : FieldLayout.Clustered,
            fieldSeed
        )
        {
            Shift = arguments.GetValue(shift) ?? 480,
            AllowIdle = arguments.GetValue(allowIdle) || kind is not null,
            Shape = kind,
            Roads = arguments.GetValue(roads),
            Fill = curve is null ? null : Enum.Parse<FillCurve>(curve, ignoreCase: true),
            Economics = new(arguments.GetValue(price) ?? 1, arguments.GetValue(costPerHour) / 60 ?? 0, arguments.GetValue(costPerDay) ?? 0),
        };
    }
}
