using System.Globalization;

namespace PrpUmp.Problem.Files;

/// <summary>Reads a team orienteering file as one day with idling allowed and no service time.</summary>
internal sealed class OrienteeringReader(string path)
{
    private static readonly char[] Separators = [' ', '\t', ';', '\u00A0'];
    private static readonly string[] Headers = ["n", "m", "tmax"];
    private readonly List<double> header = [];
    private readonly List<(Position At, double Score)> points = [];
    private int line;

    public static Instance Read(string path, ReadOnlyMemory<byte> text)
    {
        var reader = new OrienteeringReader(path);
        foreach (var each in TextLines.Of(text))
            reader.Take(each);
        return reader.Build();
    }

    private void Take(string text)
    {
        const int LongestLine = 1000;
        line++;
        var fields = text[..Math.Min(text.Length, LongestLine)].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        if (fields.Length == 0)
            return;

        if (header.Count < Headers.Length)
            TakeHeader(fields);
        else if (fields.Length != 3 || text.Length > LongestLine)
            throw Fault($"expected x, y and score, found {fields.Length} values");
        else if (points.Count == header[0])
            throw Fault($"there are more points than the {points.Count} that n states");
        else if (Number(fields[2]) < 0)
            throw Fault($"the score must be at least 0, not {fields[2]}");
        else
            points.Add((new Position(Number(fields[0]), Number(fields[1])), Number(fields[2])));
    }

    private void TakeHeader(string[] fields)
    {
        var name = Headers[header.Count];
        if (fields.Length != 2 || !fields[0].Equals(name, StringComparison.OrdinalIgnoreCase))
            throw Fault($"expected \"{name}\" and a number, found \"{string.Join(' ', fields)}\"");

        var value = Number(fields[1]);
        var (least, most) = name == "n" ? (2, Limits.Wells + 2) : (1, Limits.Vehicles);
        if (name == "tmax" ? value <= 0 : !double.IsInteger(value) || value < least || value > most)
            throw Fault(
                $"{name} must be {(name == "tmax" ? "more than 0" : $"a whole number from {least} to the limit of {most}")}, not {fields[1]}"
            );
        header.Add(value);
    }

    private Instance Build()
    {
        if (header.Count < Headers.Length)
            throw Fault($"the file ends before \"{Headers[header.Count]}\"");
        if (points.Count < header[0])
            throw Fault(Invariant($"the file ends after {points.Count} points, but n states {header[0]}"));

        var wells = points[1..^1].Select((point, i) => new Well($"{i + 1}", point.Score, 0, 0) { Position = point.At });
        return InstanceFile.Naming(path, () =>
            new Instance(
                Path.GetFileNameWithoutExtension(path),
                1,
                (int)header[1],
                header[2],
                wells,
                new EuclideanTravel(1),
                points[0].At,
                allowIdle: true,
                points[^1].At == points[0].At ? null : points[^1].At
            )
        );
    }

    private double Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw Fault($"\"{field}\" is not a number{(field.Contains(',') ? "; write decimals with a point" : "")}");

    private InputException Fault(string cause) => InputException.At(path, $"line {line}", cause);
}
