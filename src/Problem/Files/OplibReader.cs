using System.Globalization;
using System.Text.RegularExpressions;

namespace PrpUmp.Problem.Files;

/// <summary>Reads an OPLib file, which is TSPLIB's format with scores and a limit, as one vehicle on one day with no service time.</summary>
internal sealed partial class OplibReader(string path)
{
    private const string Coordinates = "NODE_COORD_SECTION";
    private const string Display = "DISPLAY_DATA_SECTION";
    private const string Weights = "EDGE_WEIGHT_SECTION";
    private const string Scores = "NODE_SCORE_SECTION";
    private const string Depots = "DEPOT_SECTION";

    private readonly Dictionary<string, (string Text, int Line)> keys = [];
    private readonly Dictionary<string, Dictionary<int, double[]>> byNode = new() { [Coordinates] = [], [Display] = [], [Scores] = [] };
    private readonly List<int> depots = [];
    private IEnumerator<(int Row, int Column)>? cells;
    private double[][]? table;
    private string? section;
    private int? nodes;
    private int line;

    private int Nodes =>
        nodes ??=
            Key("DIMENSION") is var (text, at)
            && int.TryParse(text, CultureInfo.InvariantCulture, out var count)
            && count is >= 1 and <= Limits.MatrixWells + 1
                ? count
                : throw Fault($"DIMENSION must be a whole number from 1 to the limit of {Limits.MatrixWells + 1}, not \"{text}\"", at);

    /// <summary>Whether a text begins with one of the format's keywords and a colon.</summary>
    public static bool Begins(string text) => FirstKey().IsMatch(text);

    public static Instance Read(string path, ReadOnlyMemory<byte> text)
    {
        var reader = new OplibReader(path);
        foreach (
            var each in TextLines
                .Of(text)
                .Select(each => each.Trim())
                .TakeWhile(each => !each.Equals("EOF", StringComparison.OrdinalIgnoreCase))
        )
            reader.Take(each);

        // The last number of a file that stops in mid-line may have lost digits.
        if (reader.section != Depots && reader.line == TextLines.Of(text).Count() && text.Span[^1] is not ((byte)'\n' or (byte)'\r'))
            throw reader.Fault("the file seems to be cut short; if it is whole, end it with a line EOF");
        return reader.Build();
    }

    [GeneratedRegex(@"^(NAME|COMMENT|TYPE|DIMENSION|COST_LIMIT)[ \t]*:", RegexOptions.IgnoreCase)]
    private static partial Regex FirstKey();

    private void Take(string text)
    {
        line++;
        if (text.Length == 0)
            return;
        if (!char.IsAsciiDigit(text[0]) && text[0] is not ('-' or '+' or '.'))
        {
            TakeKey(text.Split(':', 2, StringSplitOptions.TrimEntries));
            return;
        }

        var numbers = Array.ConvertAll(text.Split([' ', '\t', '\u00A0'], StringSplitOptions.RemoveEmptyEntries), Number);
        if (section == Weights)
            Array.ForEach(numbers, TakeWeight);
        else if (section == Depots)
            depots.AddRange(numbers.Where(number => number != -1).Select(Node));
        else if (section is null)
            throw Fault("these numbers belong to no section");
        else if (numbers.Length != (section == Scores ? 2 : 3))
            throw Fault(
                $"expected a node's number and its {(section == Scores ? "score" : "two coordinates")}, found {numbers.Length} values"
            );
        else if (section == Scores && numbers[1] < 0)
            throw Fault(Invariant($"the score must be at least 0, not {numbers[1]}"));
        else if (!byNode[section].TryAdd(Node(numbers[0]), numbers[1..]))
            throw Fault($"node {Node(numbers[0])} is already in {section}");
    }

    private void TakeKey(string[] parts)
    {
        var key = parts[0].ToUpperInvariant();
        section = key is Coordinates or Display or Weights or Scores or Depots ? key : null;
        if (section is null && (parts.Length == 1 || key.EndsWith("_SECTION", StringComparison.Ordinal)))
            throw Fault($"\"{string.Concat(parts[0].Take(40))}\" is neither a keyword with a colon nor a section of an OPLib file");
        if (!keys.TryAdd(key, (parts[^1], line)) && key != "COMMENT")
            throw Fault($"{key} appears twice");
    }

    private void TakeWeight(double weight)
    {
        if (cells is null)
        {
            var columnsOf = OneOf(TsplibDistances.Layouts, "EDGE_WEIGHT_FORMAT");
            table = [.. Enumerable.Range(0, Nodes).Select(_ => new double[Nodes])];
            cells = Enumerable
                .Range(0, Nodes)
                .SelectMany(
                    row => columnsOf(row, Nodes) is var (first, end) ? Enumerable.Range(first, end - first) : [],
                    (row, column) => (row, column)
                )
                .GetEnumerator();
        }

        if (!cells.MoveNext())
            throw Fault($"there are more distances than {Nodes} nodes have in this EDGE_WEIGHT_FORMAT");
        var (from, to) = cells.Current;
        table![from][to] = from == to ? 0 : weight >= 0 ? weight : throw Fault(Invariant($"a distance must be at least 0, not {weight}"));
        if (!keys["EDGE_WEIGHT_FORMAT"].Text.StartsWith("FULL", StringComparison.OrdinalIgnoreCase))
            table[to][from] = table[from][to];
    }

    private Instance Build()
    {
        var (limit, at) = Key("COST_LIMIT");
        if (keys.TryGetValue("TYPE", out var type) && !type.Text.Equals("OP", StringComparison.OrdinalIgnoreCase))
            throw Fault($"TYPE must be OP, not \"{type.Text}\"; for several vehicles, write OP and give --vehicles", type.Line);
        if (!double.TryParse(limit, NumberStyles.Float, CultureInfo.InvariantCulture, out var shift) || !(shift > 0))
            throw Fault($"COST_LIMIT must be a number more than 0, not \"{limit}\"", at);
        if (depots.Count > 1)
            throw Fault("there is more than one depot", keys[Depots].Line);

        // The depot comes first, and is node 1 unless the file says otherwise.
        var depot = depots.FirstOrDefault(1);
        int[] order = [depot, .. Enumerable.Range(1, Nodes).Where(node => node != depot)];
        var kind = Key("EDGE_WEIGHT_TYPE").Text.ToUpperInvariant();
        var rows = kind == "EXPLICIT" ? Listed(order) : Computed(order);
        var scores = Complete(Scores);
        var places = byNode[Coordinates].Count == Nodes ? byNode[Coordinates] : byNode[Display];
        Position? Place(int node) =>
            !places.TryGetValue(node, out var place) ? null
            : kind == "GEO" ? new Position(TsplibDistances.Degrees(place[1]), TsplibDistances.Degrees(place[0]))
            : new Position(place[0], place[1]);
        var wells = order.Skip(1).Select(node => new Well(Invariant($"{node}"), scores[node][0], 0, 0) { Position = Place(node) });
        return InstanceFile.Naming(path, () =>
            new Instance(Path.GetFileNameWithoutExtension(path), 1, 1, shift, wells, new MatrixTravel(rows), Place(depot))
        );
    }

    private double[][] Listed(int[] order) =>
        Nodes == 1
            ?
            [
                [0],
            ]
        : cells is null || cells.MoveNext() ? throw Fault($"{Weights} lacks distances for the {Nodes} nodes that DIMENSION states")
        : order[0] == 1 ? table!
        : Array.ConvertAll(order, from => Array.ConvertAll(order, to => table![from - 1][to - 1]));

    private double[][] Computed(int[] order)
    {
        var distance = OneOf(TsplibDistances.FromCoordinates, "EDGE_WEIGHT_TYPE", ", EXPLICIT");
        var given = Complete(Coordinates);
        var places = Array.ConvertAll(order, node => new Position(given[node][0], given[node][1]));
        var rows = Array.ConvertAll(order, _ => new double[order.Length]);
        for (var from = 0; from < rows.Length; from++)
        {
            for (var to = 0; to < rows.Length; to++)
                rows[from][to] = from == to ? 0 : distance(places[Math.Min(from, to)], places[Math.Max(from, to)]);
        }

        return rows;
    }

    private Dictionary<int, double[]> Complete(string name) =>
        byNode[name].Count == Nodes
            ? byNode[name]
            : throw Fault(
                keys.ContainsKey(name)
                    ? $"{name} lacks node {Enumerable.Range(1, Nodes).First(node => !byNode[name].ContainsKey(node))}"
                    : $"the file has no {name}"
            );

    private T OneOf<T>(IReadOnlyDictionary<string, T> known, string key, string more = "") =>
        known.TryGetValue(Key(key).Text.ToUpperInvariant(), out var value)
            ? value
            : throw Fault($"{key} must be one of {string.Join(", ", known.Keys)}{more}; not \"{Key(key).Text}\"", Key(key).Line);

    private (string Text, int Line) Key(string key) =>
        keys.TryGetValue(key, out var value)
            ? value
            : throw InputException.At(
                path,
                "the header",
                $"{key} is missing{(key == "COST_LIMIT" ? "; a plain TSPLIB file has no limit and no scores" : "")}"
            );

    private int Node(double number) =>
        double.IsInteger(number) && number >= 1 && number <= Nodes
            ? (int)number
            : throw Fault(Invariant($"{number} is no node from 1 to {Nodes}"));

    private double Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) <= Limits.Magnitude
            ? value
            : throw Fault(
                $"\"{string.Concat(field.Take(40))}\" is not a number up to 1e15{(field.Contains(',') ? "; write decimals with a point" : "")}"
            );

    private InputException Fault(string cause, int? at = null) => InputException.At(path, $"line {at ?? line}", cause);
}
