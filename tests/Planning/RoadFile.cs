using System.Globalization;
using System.Text;
using System.Text.Json;
using ClosedXML.Excel;

namespace PrpUmp.Tests;

public enum RoadLayout
{
    Square,
    NoCorner,
    TopLabels,
    SideLabels,
    NoLabels,
    UpperTriangle,
    LowerTriangle,
    BareTriangle,
    List,
    HalfList,
    Osrm,
    Valhalla,
    ConciseValhalla,
}

/// <summary>Random road times with their table of wells, written as some tool would, with a random unit, order, case and separator.</summary>
internal sealed class RoadFile
{
    private static readonly (string Name, double PerMinute)[] KnownUnits =
    [
        ("min", 1),
        ("seconds", 60),
        ("h", 1 / 60.0),
        ("km", 0.5),
        ("metres", 500),
    ];

    private readonly Random random;
    private readonly RoadLayout layout;
    private readonly string[] labels;
    private readonly double[][] all;

    public RoadFile(RoadLayout layout, Random random)
    {
        this.random = random;
        this.layout = layout;
        var wells = random.Next(2, 8);
        var hasLabels = layout is not (RoadLayout.NoLabels or RoadLayout.BareTriangle or >= RoadLayout.Osrm);
        var isHalf = layout is RoadLayout.UpperTriangle or RoadLayout.LowerTriangle or RoadLayout.BareTriangle or RoadLayout.HalfList;
        var prefix = Pick("W", "Poço ", "7-ab-", "4200");
        labels = ["depot", .. Enumerable.Range(1, wells + (hasLabels ? random.Next(3) : 0)).Select(i => $"{prefix}{i}")];
        Wells = $"id,volume\n{string.Concat(labels[1..(wells + 1)].Select(id => $"{id},1\n"))}";
        all = [.. labels.Select((_, from) => labels.Select((_, to) => from == to ? 0 : 3.0 * random.Next(1, 40)).ToArray())];
        foreach (var (from, to) in Pairs(Enumerable.Range(0, labels.Length)).Where(pair => isHalf && pair.From < pair.To))
            all[to][from] = all[from][to];
        if (!isHalf && random.Next(2) == 0)
            all[1][2] = double.PositiveInfinity;
        Minutes = [.. all.Take(wells + 1).Select(row => row[..(wells + 1)])];

        int[] order = [.. Enumerable.Range(0, labels.Length)];
        if (hasLabels)
            random.Shuffle(order);
        if (layout >= RoadLayout.Osrm)
            Bytes = Encoding.UTF8.GetBytes(Text = Reply());
        else
            Save(order);
    }

    public string Wells { get; }

    public double[][] Minutes { get; }

    public string[] Units { get; private set; } = [];

    public string Text { get; private set; }

    public byte[] Bytes { get; private set; }

    private static IEnumerable<(int From, int To)> Pairs(IEnumerable<int> sites) => sites.SelectMany(_ => sites, (from, to) => (from, to));

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    private string Reply()
    {
        var seconds = all.Select(row => row.Select(minutes => double.IsFinite(minutes) ? 60 * minutes : (double?)null));
        return JsonSerializer.Serialize<object>(
            layout switch
            {
                RoadLayout.Osrm => new { code = "Ok", distances = all.Select(row => row.Select(_ => 7)), durations = seconds },
                RoadLayout.Valhalla => new
                {
                    sources_to_targets = seconds.Select(
                        (row, i) =>
                            row.Select(
                                (time, j) =>
                                    new
                                    {
                                        distance = 7,
                                        time,
                                        to_index = j,
                                        from_index = i,
                                    }
                            )
                    ),
                    units = "kilometers",
                },
                _ => new { sources_to_targets = new { durations = seconds }, units = "miles" },
            }
        );
    }

    private void Save(int[] order)
    {
        var (unit, perMinute) = Pick(KnownUnits);
        var (isTitled, noRoad, isUpper) = (random.Next(2) == 0, Pick("NA", "-", "inf", "NULL"), random.Next(2) == 0);
        object Label(int site) => isUpper ? labels[site].ToUpperInvariant() : labels[site];
        object Value(int from, int to) => double.IsFinite(all[from][to]) ? Math.Round(all[from][to] * perMinute, 6) : noRoad;
        var rows = Rows(order, Label, Value);
        if (isTitled)
            rows.Insert(0, [$"Between the sites ({unit})"]);
        else
            Units = [$"matrix={unit}"];

        var separator = Pick(",", ";", "\t");
        var culture = separator == ";" ? new NumberFormatInfo { NumberDecimalSeparator = "," } : NumberFormatInfo.InvariantInfo;
        Text = string.Concat(rows.Select(row => string.Join(separator, row.Select(cell => Convert.ToString(cell, culture))) + "\n"));
        Bytes = Encoding.UTF8.GetBytes(Text);
        if (random.Next(6) > 0 || layout == RoadLayout.NoCorner)
            return;

        using var book = new XLWorkbook();
        book.AddWorksheet("Roads").Cell(1, 1).InsertData(rows);
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        (Text, Bytes) = ($"As a workbook:\n{Text}", stream.ToArray());
    }

    private List<object[]> Rows(int[] order, Func<int, object> label, Func<int, int, object> value)
    {
        IEnumerable<object> Values(int row, Func<int, bool> isShown) =>
            order.Select((to, column) => isShown(column) ? value(order[row], to) : "");
        IEnumerable<object[]> Body(bool hasSide, Func<int, int, bool> isShown) =>
            order.Select(
                (from, row) =>
                    (object[])[.. hasSide ? [label(from)] : Array.Empty<object>(), .. Values(row, column => isShown(row, column))]
            );
        object[] top = [.. order.Select(label)];
        var pairs = Pairs(order).Where(pair => layout == RoadLayout.List || pair.From < pair.To);

        return layout switch
        {
            RoadLayout.Square => [[Pick("", "from/to", "id"), .. top], .. Body(true, (_, _) => true).Reverse()],
            RoadLayout.NoCorner => [top, .. Body(true, (_, _) => true)],
            RoadLayout.TopLabels => [top, .. Body(false, (_, _) => true)],
            RoadLayout.SideLabels => [.. Body(true, (_, _) => true)],
            RoadLayout.NoLabels => [.. Body(false, (_, _) => true)],
            RoadLayout.UpperTriangle => [["", .. top], .. Body(true, (row, column) => column >= row)],
            RoadLayout.LowerTriangle => [["", .. top], .. Body(true, (row, column) => column < row)],
            RoadLayout.BareTriangle => [.. Body(false, (_, _) => true).Select((row, i) => row[..(i + 1)])],
            _ =>
            [
                Pick<object[]>(["from", "to", "value"], ["origin_id", "destination_id", "total_cost"], ["Origem", "Destino", "custo"]),
                .. pairs.Select(pair => new[] { label(pair.From), label(pair.To), value(pair.From, pair.To) }),
            ],
        };
    }
}
