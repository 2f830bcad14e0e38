using PrpUmp.Problem.Files;
using static PrpUmp.Problem.Files.JsonText;

namespace PrpUmp.Problem;

/// <summary>Reads and writes plan files. Reading checks the form only; <see cref="Checker"/> judges the plan.</summary>
public static class PlanFile
{
    private const string Format = "prpump-plan/1";
    private static readonly string[] RootKeys =
    [
        "format",
        "instance",
        "solver",
        "seed",
        "status",
        "volume",
        "value",
        "upperBound",
        "seconds",
        "dateOfDayOne",
        "days",
    ];
    private static readonly string[] DayKeys = ["day", "routes"];
    private static readonly string[] RouteKeys = ["vehicle", "wells", "minutes"];

    /// <exception cref="InputException">The file cannot be read or is not a plan file.</exception>
    public static Plan Read(string path)
    {
        var json = new JsonCursor(path, TextFile.ReadUtf8(path).Span);
        return Read(ref json);
    }

    public static void Write(Plan plan, string path) => AtomicFile.WriteText(path, ToJson(plan));

    public static string ToJson(Plan plan)
    {
        static string RouteText(Route route) =>
            $"\n      {{\"vehicle\": {Of(route.Vehicle)}, \"wells\": [{string.Join(", ", route.Wells.Select(Of))}], \"minutes\": {Of(route.Minutes)}}}";

        using var writer = new StringWriter();
        writer.Write($"{{\n  \"format\": {Of(Format)},\n  \"instance\": {Of(plan.Instance)},\n  \"solver\": {Of(plan.Solver)},\n");
        writer.Write($"  \"seed\": {OfWhole(plan.Seed)},\n  \"status\": {Of(NameOf(plan.Status))},\n");
        writer.Write($"  \"volume\": {Of(plan.Volume)},\n");
        if (plan.StatedValue is { } value)
            writer.Write($"  \"value\": {Of(value)},\n");
        writer.Write($"  \"upperBound\": {Of(plan.UpperBound)},\n  \"seconds\": {Of(plan.Seconds)},\n");
        if (plan.DateOfDayOne is { } date)
            writer.Write($"  \"dateOfDayOne\": {Of(date)},\n");
        writer.Write("  \"days\": ");
        WriteLines(writer, plan.Days, "  ", day =>
            $"{{\"day\": {Of(day.Day)}, \"routes\": [{string.Join(',', day.Routes.Select(RouteText))}\n    ]}}"
        );
        writer.Write("\n}\n");
        return writer.ToString();
    }

    internal static string NameOf(PlanStatus status) => status.ToString().ToLowerInvariant();

    internal static Plan Read(ref JsonCursor json)
    {
        var plan = new Plan([]);
        List<PlanDay>? days = null;
        json.EnterObject();
        while (json.NextKey(RootKeys, foreignKeys: true, addedLater: "value") is { } key)
        {
            if (json.IsNull)
                continue;
            switch (key)
            {
                case "format":
                    json.Format(Format);
                    break;
                case "instance":
                    plan = plan with { Instance = json.Text() };
                    break;
                case "solver":
                    plan = plan with { Solver = json.Text() };
                    break;
                case "seed":
                    plan = plan with { Seed = json.Long() };
                    break;
                case "status":
                    plan = plan with { Status = ReadStatus(ref json) };
                    break;
                case "volume":
                    plan = plan with { Volume = json.Number() };
                    break;
                case "value":
                    plan = plan with { StatedValue = json.Number() };
                    break;
                case "upperBound":
                    plan = plan with { UpperBound = json.Number() };
                    break;
                case "seconds":
                    plan = plan with { Seconds = json.Number() };
                    break;
                case "dateOfDayOne":
                    plan = plan with { DateOfDayOne = json.Text() };
                    break;
                case "days":
                    days = [];
                    for (json.EnterArray(); json.NextItem();)
                        days.Add(ReadDay(ref json));
                    break;
            }
        }

        return plan with
        {
            Days = days ?? throw json.Missing("days"),
        };
    }

    private static PlanStatus ReadStatus(ref JsonCursor json)
    {
        var name = json.Text();
        foreach (var status in Enum.GetValues<PlanStatus>())
        {
            if (name.Equals(NameOf(status), StringComparison.OrdinalIgnoreCase))
                return status;
        }

        throw json.Fault($"\"{name}\" is not one of optimal, feasible, infeasible and unknown");
    }

    private static PlanDay ReadDay(ref JsonCursor json)
    {
        int? day = null;
        List<Route>? routes = null;
        json.EnterObject();
        while (json.NextKey(DayKeys, foreignKeys: true) is { } key)
        {
            if (key == "day")
            {
                day = json.Whole();
                continue;
            }

            routes = [];
            for (json.EnterArray(); json.NextItem();)
                routes.Add(ReadRoute(ref json));
        }

        return new PlanDay(day ?? throw json.Missing("day"), routes ?? throw json.Missing("routes"));
    }

    private static Route ReadRoute(ref JsonCursor json)
    {
        int? vehicle = null;
        double? minutes = null;
        List<string>? wells = null;
        json.EnterObject();
        while (json.NextKey(RouteKeys, foreignKeys: true) is { } key)
        {
            switch (key)
            {
                case "vehicle":
                    vehicle = json.Whole();
                    break;
                case "minutes":
                    minutes = json.IsNull ? null : json.Number();
                    break;
                case "wells":
                    wells = [];
                    for (json.EnterArray(); json.NextItem();)
                        wells.Add(json.Id());
                    break;
            }
        }

        return new Route(vehicle ?? throw json.Missing("vehicle"), wells ?? throw json.Missing("wells")) { Minutes = minutes };
    }
}
