using System.Globalization;
using PrpUmp.Problem.Files;

namespace PrpUmp.Problem.Catalogue;

/// <summary>A value that may follow a solver's name, as in <c>g4+pr:alpha=0.5</c>.</summary>
/// <param name="Default">Null where the command's own options decide.</param>
internal sealed record Setting(string Name, double? Default, double Least, double Most, string Meaning)
{
    public static Setting TimeLimit { get; } = new("time-limit", null, 0.001, 1e9, "Seconds for each run of this solver.");

    public static Setting Iterations { get; } = Whole("iterations", null, 1, 1e15, "Iterations for each run of this solver.");

    public bool IsWhole { get; private init; }

    public string Range => Invariant($"{Least} to {(Most >= 1e6 ? $"{Most:0e0}" : Invariant($"{Most}"))}");

    public static Setting Whole(string name, int? byDefault, double least, double most, string meaning) =>
        new(name, byDefault, least, most, meaning) { IsWhole = true };

    /// <summary>Reads the settings of a text such as <c>g4+pr:alpha=0.5:elite=8</c>.</summary>
    /// <exception cref="InputException">One is unknown, repeated or out of range.</exception>
    public static Dictionary<Setting, double> ReadAll(string text, IReadOnlyList<Setting> known)
    {
        var parts = text.Split(':', StringSplitOptions.TrimEntries);
        var values = new Dictionary<Setting, double>();
        foreach (var part in parts.Skip(1))
        {
            InputException Fault(string cause) => new($"solver \"{text}\": {cause}");

            var pair = part.Split('=', 2, StringSplitOptions.TrimEntries);
            var names = known.Select(each => each.Name).ToList();
            var setting =
                known.FirstOrDefault(each => each.Name.Equals(pair[0], StringComparison.OrdinalIgnoreCase))
                ?? throw Fault(
                    $"{parts[0]} has no setting \"{pair[0]}\"; "
                        + (
                            Spelling.Nearest(pair[0], names) is { } meant
                                ? $"did you mean {meant}?"
                                : $"it takes {string.Join(", ", names)}"
                        )
                );
            var value =
                setting.Read(pair.ElementAtOrDefault(1))
                ?? throw Fault($"write {setting.Name}= and then a {(setting.IsWhole ? "whole " : "")}number from {setting.Range}");
            if (!values.TryAdd(setting, value))
                throw Fault($"{setting.Name} is set twice");
        }

        return values;
    }

    /// <summary>Whether a solver's full name gives it a time limit or iterations of its own.</summary>
    public static bool NamesBudget(string solver) =>
        solver
            .Split(':')
            .Skip(1)
            .Select(part => part.Split('=')[0].Trim().ToLowerInvariant())
            .Any(name => name == TimeLimit.Name || name == Iterations.Name);

    private double? Read(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value >= Least
        && value <= Most
        && (!IsWhole || double.IsInteger(value))
            ? value
            : null;
}
