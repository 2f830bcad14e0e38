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

    private readonly string path;
    private readonly Choices choices;
    private readonly Reading reading;
    private readonly SiteLabels labels;
    private readonly RoadUnit unit;

    /// <param name="positions">By site.</param>
    /// <param name="wellsSheet">The sheet that holds the wells, which cannot hold the road times too.</param>
    public RoadTimes(Choices choices, WellRows rows, IReadOnlyList<Position?> positions, Ground ground, Sheet wellsSheet, Reading reading)
    {
        path = choices.Options.Matrix!;
        this.choices = choices;
        this.reading = reading;
        labels = new SiteLabels(rows, choices.DepotId ?? rows.DepotId);

        var layout = Open(wellsSheet, ground.IsGlobe ? positions : [], rows);
        unit = choices.UnitOf(Choices.MatrixName) is { } given ? RoadUnit.Of(given, "--unit") : layout.Unit;
        var cells = new RoadCells(unit, Speed, choices.Options.DecimalMark);
        var grid = new RoadGrid(labels.Count);
        var faults = new Faults(layout.Place);
        layout.Fill(grid, cells, faults);
        faults.ThrowIfAny();
        RequireUnit(layout, cells);

        var kept = Complete(grid, layout, faults);
        Minutes = grid.Minutes;
        Check(new RoadChecks(Minutes, reading.HasDoubtedScale ? [] : positions, ground, labels), layout, cells);
        Wells = [.. kept.Skip(1).Select(site => rows.Wells[site - 1])];
        if (kept.Length < labels.Count)
            Minutes = Array.ConvertAll(kept, from => Array.ConvertAll(kept, to => grid.Minutes[from][to]));
        Sentence = Describe(layout, cells);
    }

    public double[][] Minutes { get; }

    /// <summary>The wells of the table, less any that were left out for want of road times.</summary>
    public List<Well> Wells { get; }

    public string Sentence { get; }

    /// <summary>What to try if the times put most wells out of reach.</summary>
    public string Advice =>
        unit.IsDistance
            ? $"the distances in {path} are read as {Units.NameOf(unit.Name ?? "km")}; if they are metres, add --unit matrix=m; or set --speed"
            : $"the times in {path} are read as {Units.NameOf(unit.Name ?? "min")}; if they are seconds, add --unit matrix=s; "
                + "if they are metres, --unit matrix=m";

    private double Speed => choices.Options.Speed ?? TableOptions.DefaultSpeedKmh;

    private IRoadLayout Open(Sheet wellsSheet, IReadOnlyList<Position?> globePositions, WellRows rows)
    {
        var bytes = TextFile.ReadBytes(path);
        if (
            !TextFile.IsZip(bytes)
            && !TextFile.IsCompoundDocument(bytes)
            && TextFile.Decode(path, bytes).Span is var text
            && RouterReply.Is(text)
        )
            return new RouterReply(path, text, labels, globePositions);

        var all = SheetFile.Read(path, bytes, choices.Encoding);
        var sheets = choices.Options.MatrixSheet is { } name
            ? [SheetFile.Named(all, name)]
            : all.FindAll(sheet =>
                !sheet.IsHidden && !(sheet.Name.Length > 0 && sheet.Name == wellsSheet.Name && RealPath.AreSame(path, wellsSheet.Path))
            );
        var found = sheets
            .Take(MostSheetsWeighed)
            .Select(sheet => (Sheet: sheet, Layout: Recognise(sheet)!))
            .Where(each => each.Layout is not null)
            .OrderBy(each => (each.Layout is BareSquare, each.Layout.Unit.Preference))
            .ToList();
        if (found is [var best, var other, ..] && other.Layout is not BareSquare)
            reading.Warn(
                $"the road times come from sheet \"{best.Sheet.Name}\" of {path}; for another, add {Flag.Of("--matrix-sheet", other.Sheet.Name)}"
            );
        return found is [var first, ..] ? first.Layout : throw Unrecognised(sheets, rows);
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

        if (!cells.HasDistances && choices.Options.Speed is not null)
            throw new InputException(
                $"--speed cannot be combined with {path}, which is read as times; if it holds distances, add --unit matrix=km"
            );
    }

    /// <summary>Mirrors half a table, takes what is still not given as no road, and refuses a site that the file lacks.</summary>
    /// <returns>The sites that are kept.</returns>
    private int[] Complete(RoadGrid grid, IRoadLayout layout, Faults faults)
    {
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
        foreach (var from in kept)
        {
            foreach (var to in kept)
            {
                ref var minutes = ref grid.Minutes[from][to];
                minutes = from == to ? 0 : double.IsNaN(minutes) ? double.PositiveInfinity : minutes;
                closed += double.IsInfinity(minutes) ? 1 : 0;
            }
        }

        if (closed > 0)
            reading.Warn($"{path} has no time for {Figures.Count(closed, "leg")}, taken as no road in that direction");
        return kept;
    }

    private void Check(RoadChecks checks, IRoadLayout layout, RoadCells cells)
    {
        if (checks.DoubtUnit(unit, areClockTimes: !cells.HasPlainValues && !cells.HasDistances) is { } doubt)
            reading.DoubtScale($"{path}: {doubt}");
        else if (unit.Name is null && cells.HasPlainValues)
            reading.Warn(
                $"{path} states no unit, so it is read as minutes; say so with --unit matrix=min, or give another, as with --unit matrix=s"
            );
        if (!reading.HasDoubtedScale && checks.DoubtLeg() is { } fast)
            reading.Warn($"{path}: {fast}");
        if (cells.HasDistances && choices.Options.Speed is null)
            reading.Warn($"{path} holds distances, driven at an assumed {TableOptions.DefaultSpeedKmh} km/h; set that with --speed");
        if (layout.Doubt is { } oddity)
            reading.Warn($"{path} {oddity}");
        if (layout.AssumedOrder is { } order)
            reading.Warn($"{path} has no ids, so its sites are taken as {order}");
        if (checks.DoubtsOrder())
            reading.Warn(
                $"{path} does not fit the positions, as its longer legs take no longer; check that its labels or its order are the wells'"
            );
        CheckZeros(checks);
    }

    private void CheckZeros(RoadChecks checks)
    {
        var zeros = checks.FalseZeros().ToList();
        if (zeros is not [var (from, to), ..])
            return;

        var example =
            $"{Figures.Count(zeros.Count, "leg")} of 0 minutes between different places, as from {labels.NameOf(from)} to {labels.NameOf(to)}";
        reading.Warn(
            choices.Options.ZeroIsNoRoad
                ? $"{path} has {example}, taken as no road"
                : $"{path} has {example}; if 0 stands for no road, add --zero-is-no-road"
        );
        foreach (var (start, end) in choices.Options.ZeroIsNoRoad ? zeros : [])
            Minutes[start][end] = double.PositiveInfinity;
    }

    private string Describe(IRoadLayout layout, RoadCells cells)
    {
        var values =
            !cells.HasPlainValues ? "whose cells state their own units"
            : unit.Name is null ? "in minutes (assumed)"
            : $"in {Units.NameOf(unit.Name)} according to {unit.Source}";
        var driven = cells.HasDistances ? Invariant($", driven at {Speed} km/h") : "";
        return $"Travel comes from {layout.Place.Replace(path, Path.GetFileName(path), StringComparison.Ordinal)}, "
            + $"{layout.Description}, {values}{driven}.";
    }
}
