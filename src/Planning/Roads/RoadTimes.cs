using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Roads;

/// <summary>Reads the file that <c>--matrix</c> names, in whatever layout and unit, into the minutes between the depot and the wells.</summary>
internal sealed class RoadTimes
{
    private const int MostSheetsWeighed = 50;

    /// <summary>Positions settle the order if the speeds that it implies differ by less than this, and by far more in the other.</summary>
    private const double MostSpread = 0.35;

    private readonly string path;
    private readonly Choices choices;
    private readonly Reading reading;
    private readonly SiteLabels labels;
    private readonly IReadOnlyList<Position?> positions;
    private readonly Ground ground;
    private readonly RoadUnit unit;
    private string source;

    /// <param name="positions">By site.</param>
    /// <param name="wellsSheet">The sheet that holds the wells, which cannot hold the road times too.</param>
    public RoadTimes(Choices choices, WellRows rows, IReadOnlyList<Position?> positions, Ground ground, Sheet wellsSheet, Reading reading)
    {
        path = choices.Options.Matrix!;
        source = Path.GetFileName(path);
        this.choices = choices;
        this.reading = reading;
        this.positions = reading.DistrustsPositions ? [] : positions;
        this.ground = ground;
        labels = new SiteLabels(rows, choices.DepotId ?? rows.DepotId) { IsInTableOrder = choices.Options.MatrixOrder == Choices.TableOrder };

        var given = choices.UnitOf(Choices.MatrixName) is { } name ? RoadUnit.Of(name, "--unit") : null;
        var layout = Open(wellsSheet, rows, given);
        unit = layout is RouterTable ? layout.Unit : given ?? layout.Unit;
        var cells = new RoadCells(unit, Speed, choices.Options.DecimalMark);
        var grid = FillInOrder(layout, cells);
        RequireUnit(layout, cells);

        var kept = Complete(grid, layout);
        Check(grid, layout, cells);
        Wells = [.. kept.Skip(1).Select(site => rows.Wells[site - 1])];
        Minutes = kept.Length == labels.Count ? grid.Minutes : Array.ConvertAll(kept, from => Array.ConvertAll(kept, to => grid.Minutes[from][to]));
        Sentence = Describe(layout, cells);
    }

    public double[][] Minutes { get; }

    /// <summary>The wells of the table, less any that were left out for want of road times.</summary>
    public List<Well> Wells { get; }

    public string Sentence { get; }

    public bool DoubtsUnit { get; private set; }

    private double Speed => choices.Options.Speed ?? TableOptions.DefaultSpeedKmh;

    private IRoadLayout Open(Sheet wellsSheet, WellRows rows, RoadUnit? given)
    {
        var bytes = TextFile.ReadBytes(path);
        if (RouterReply.Is(TextFile.Start(bytes)))
        {
            var reply = new RouterReply(path, TextFile.Decode(path, bytes).Span, given);
            return new RouterTable(path, reply, labels, ground.IsGlobe ? positions : [], choices.Options.TrustMatrix);
        }

        var all = choices.SheetsOf(path, bytes);
        var sheets = choices.Options.MatrixSheet is { } name
            ? [SheetFile.Named(all, name)]
            : all.FindAll(sheet =>
                !sheet.IsHidden && !(sheet.Name.Length > 0 && sheet.Name == wellsSheet.Name && RealPath.AreSame(path, wellsSheet.Path))
            );
        var best = sheets
            .Take(MostSheetsWeighed)
            .Select(sheet => (Sheet: sheet, Layout: Recognise(sheet)!))
            .Where(each => each.Layout is not null)
            .GroupBy(each => (each.Layout is BareSquare, each.Layout.Unit.Preference))
            .MinBy(same => same.Key)
            ?.ToList() ?? throw Unrecognised(sheets, rows);
        if (best.Count > 1)
        {
            reading.Doubt(path, "several sheets hold road times", best.Select(each => (Flag.Of("--matrix-sheet", each.Sheet.Name), "use this one")));
            reading.StopIfInDoubt();
        }

        source = best[0].Sheet.Description;
        return best[0].Layout;
    }

    private RoadGrid Fill(IRoadLayout layout, RoadCells cells)
    {
        var (grid, faults) = (new RoadGrid(labels.Count), new Faults(layout.Place));
        layout.Fill(grid, cells, faults);
        faults.ThrowIfAny();
        return grid;
    }

    /// <summary>A file with no labels may have the depot first or in its row of the table. Only the user or the positions can say which.</summary>
    private RoadGrid FillInOrder(IRoadLayout layout, RoadCells cells)
    {
        var depotFirst = Fill(layout, cells);
        if (layout.AssumedOrder is null || choices.Options.MatrixOrder is not null || !labels.HasTwoOrders)
            return depotFirst;

        double Spread(RoadGrid grid) => new RoadChecks(grid.Minutes, positions, ground).SpeedSpread;
        var first = Spread(depotFirst);
        labels.IsInTableOrder = true;
        var second = Spread(Fill(layout, cells));
        if (!(Math.Min(first, second) < MostSpread && Math.Max(first, second) > (2 * Math.Min(first, second)) + (MostSpread / 2)))
        {
            reading.Doubt(
                layout.Place,
                "it has no ids, and the depot is not the first row of the table of wells",
                ($"--matrix-order {Choices.TableOrder}", "its sites are in the order of that table"),
                ($"--matrix-order {Choices.DepotFirstOrder}", "the depot comes first, and then the wells in that order")
            );
            reading.StopIfInDoubt();
        }

        labels.IsInTableOrder = second < first;
        return Fill(layout, cells);
    }

    private IRoadLayout? Recognise(Sheet sheet) =>
        sheet.Rows.Take(Sheet.TitleRows).ToList() is not [_, ..] first
            ? null
            : RoadList.Find(sheet, first, labels, choices)
                ?? LabelledSquare.Find(sheet, first, labels)
                ?? (IRoadLayout?)BareSquare.Find(sheet, first, labels);

    private InputException Unrecognised(List<Sheet> sheets, WellRows rows)
    {
        var words = sheets
            .Take(1)
            .SelectMany(sheet => sheet.Rows.Take(Sheet.TitleRows))
            .SelectMany(row => row.Cells.Take(2))
            .Where(cell => !RoadCells.IsValue(cell))
            .Select(cell => cell.Shown);
        var way = words.Select(rows.FlagForIdsLike).FirstOrDefault(flag => flag is not null) is { } other
            ? $"its labels are in another column of the wells, so add {other}"
            : $"it needs ids such as \"{rows.Wells[0].Id}\" along its top and down its side, or columns headed from, to and minutes";
        return new InputException($"{path}: no road times are found here; {way}");
    }

    private void RequireUnit(IRoadLayout layout, RoadCells cells)
    {
        if (unit is { Name: null, IsDistance: true } && cells.HasPlainValues)
        {
            throw new InputException(
                $"{layout.Place}: according to {unit.Source} these are distances, but no unit is stated; add --unit matrix=km, "
                    + "--unit matrix=m or --unit matrix=mi "
                    + "(or --unit matrix=min if they are times after all)"
            );
        }

        if (!cells.HasDistances && choices.Options.Speed is not null && layout is not RouterTable)
            throw new InputException(
                $"--speed cannot be combined with {path}, which is read as times; if it holds distances, give their unit with --unit matrix=UNIT"
            );
    }

    /// <summary>Mirrors half a table, takes what is still not given as no road, and refuses a site that the file lacks.</summary>
    /// <returns>The sites that are kept.</returns>
    private int[] Complete(RoadGrid grid, IRoadLayout layout)
    {
        var faults = new Faults(layout.Place);
        var repeats = $"has more than one row or column for {Figures.List(grid.Repeated.Select(labels.NameOf))}";
        if (grid.Repeated.Count > 0 && !choices.Options.SkipFaulty)
            throw new InputException($"{layout.Place}: it {repeats}; --skip-faulty keeps the first");
        if (grid.Repeated.Count > 0)
            reading.Warn($"{path} {repeats}; the first is used");

        var isHalf = grid.MirrorIfHalf();
        var lacking = Enumerable
            .Range(0, labels.Count)
            .Where(site =>
                isHalf || layout is RoadList
                    ? !grid.IsOrigin[site] && !grid.IsDestination[site]
                    : !grid.IsOrigin[site] || !grid.IsDestination[site]
            )
            .ToList();
        var maySkip = choices.Options.SkipFaulty && !lacking.Contains(0) && lacking.Count < labels.Count - 1;
        foreach (var site in maySkip ? [] : lacking)
            faults.Add($"no {(layout is RoadList ? "pair" : grid.IsDestination[site] ? "row" : "column")} for {labels.NameOf(site)}");
        if (!isHalf)
            grid.FaultsUnlessHalf.ForEach(faults.Add);
        faults.ThrowIfAny(maySkip ? null : labels.Advice(lacking.Contains(0), lacking.Count(site => site > 0), grid.Foreign));

        if (lacking.Count > 0)
            reading.Warn(
                $"left out {Figures.Count(lacking.Count, "well")} that {path} lacks: {Figures.List(lacking.Select(labels.NameOf), 200)}"
            );
        if (isHalf)
            reading.Warn($"{path} gives each road in one direction only, so it is taken to be as long both ways");
        int[] kept = [.. Enumerable.Range(0, labels.Count).Except(lacking)];
        var closed = 0L;
        bool SharePad(int from, int to) => positions.Count > 0 && positions[from] is { } a && positions[to] is { } b && ground.Km(a, b) <= Ground.SameSpotKm;
        foreach (var from in kept)
        {
            foreach (var to in kept)
            {
                ref var minutes = ref grid.Minutes[from][to];
                minutes = from == to ? 0 : !double.IsNaN(minutes) ? minutes : SharePad(from, to) ? 0 : double.PositiveInfinity;
                closed += double.IsInfinity(minutes) ? 1 : 0;
            }
        }

        if (closed > 0)
            reading.Warn($"{path} has no time for {Figures.Count(closed, "leg")}, taken as no road in that direction");
        return kept;
    }

    private void Check(RoadGrid grid, IRoadLayout layout, RoadCells cells)
    {
        if (choices.Options.TransposeMatrix)
            grid.Transpose();
        var doubts = new RoadDoubts(layout.Place, new RoadChecks(grid.Minutes, positions, ground), cells, labels, choices, reading);
        if (layout.SeemsTransposed && choices.Options is { TransposeMatrix: false, TrustMatrix: false } && grid.DiffersByDirection())
            doubts.DoubtDirection();
        DoubtsUnit = doubts.DoubtUnit();
        if (DoubtsUnit)
            return;

        if (layout.AssumedOrder is null || choices.Options.MatrixOrder is null)
            doubts.DoubtOrder();
        doubts.DoubtLegs(grid.Minutes);
        if (unit.Name is null && cells.HasPlainValues)
            reading.Warn($"{path} states no unit, so it is read as minutes; --unit matrix=UNIT gives one");
        if (cells.HasDistances && choices.Options.Speed is null)
            reading.Warn($"{path} holds distances, driven at an assumed {TableOptions.DefaultSpeedKmh} km/h; set that with --speed");
        if (layout.Oddity is { } oddity)
            reading.Warn($"{path} {oddity}");
        if (layout.AssumedOrder is { } order && choices.Options.MatrixOrder is null)
            reading.Warn($"{path} has no ids, so its sites are taken as {order}");
    }

    private string Describe(IRoadLayout layout, RoadCells cells)
    {
        var values =
            !cells.HasPlainValues ? "whose cells state their own units"
            : unit.Name is null ? "in minutes (assumed)"
            : $"in {Units.NameOf(unit.Name)} according to {unit.Source}";
        var driven = cells.HasDistances ? Invariant($", driven at {Speed:0.##} km/h") : "";
        return $"Travel comes from {source}, {layout.Description}, {values}{driven}.";
    }
}
