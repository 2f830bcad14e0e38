using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using PrpUmp.Documents.Sheets;

namespace PrpUmp.Cli.Options;

/// <summary>Options that parse the same in every locale and refuse a bad value by name.</summary>
internal static class Flags
{
    public static Option<double?> Positive(string name, string valueName, string description) =>
        Number(name, valueName, description, value => value > 0, "a number more than 0");

    public static Option<double?> NotNegative(string name, string valueName, string description) =>
        Number(name, valueName, description, value => value >= 0, "a number of at least 0");

    public static Option<double?> Signed(string name, string valueName, string description) =>
        Number(name, valueName, description, _ => true, "a number");

    public static Option<double?> Minutes(string name, string description, bool mayBeZero) =>
        Number(
            name,
            "MINUTES",
            description,
            value => mayBeZero ? value >= 0 : value > 0,
            $"minutes or h:mm, {(mayBeZero ? "at least" : "more than")} 0",
            NumberReader.ClockMinutes
        );

    /// <summary>In km/h, unless a unit follows the number.</summary>
    public static Option<double?> Speed(string name, string description) =>
        Number(name, "SPEED", description, value => value > 0, "km/h, or a speed with its unit such as 25mph, more than 0", Units.SpeedIn);

    /// <summary>The name of the first of these options that the user gave.</summary>
    public static string? FirstGiven(ParseResult arguments, IEnumerable<Option> options) =>
        options.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false })?.Name;

    /// <summary>The parser takes whatever follows an option as its value, even the next option.</summary>
    /// <returns>A message if it did so.</returns>
    public static string? OptionWithoutValue(ParseResult arguments) =>
        (
            from result in arguments.CommandResult.Children.OfType<OptionResult>()
            from token in result.Tokens
            where token.Value is ['-', '-', ..] or "-h" or "-?"
            select $"{result.Option.Name} needs a value, but the option {token.Value} follows it"
        ).FirstOrDefault();

    public static Option<long?> Whole(string name, string description, long least = 1, long most = long.MaxValue) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (
                    long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
                    && value >= least
                    && value <= most
                )
                    return value;

                var range =
                    most < long.MaxValue ? $" from {least} to the limit of {most}"
                    : least > long.MinValue ? $" of at least {least}"
                    : "";
                result.AddError($"{name} needs a whole number{range}, not \"{text}\"");
                return null;
            },
        };

    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>Longer than any run, and short enough for <see cref="TimeSpan"/>.</summary>
    public static TimeSpan? Seconds(double? seconds) => seconds is { } value ? TimeSpan.FromSeconds(Math.Clamp(value, 1e-6, 1e9)) : null;

    private static Option<double?> Number(
        string name,
        string valueName,
        string description,
        Func<double, bool> accepts,
        string needed,
        Func<string, double?>? otherForm = null
    ) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var read = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    ? number
                    : otherForm?.Invoke(text);
                if (read is { } value && double.IsFinite(value) && accepts(value))
                    return value;

                result.AddError($"{name} needs {needed}{(text.Contains(',') ? ", with a decimal point" : "")}, not \"{text}\"");
                return null;
            },
        };
}
