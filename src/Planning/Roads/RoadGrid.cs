namespace PrpUmp.Planning.Roads;

/// <summary>The minutes between the depot and the wells as a file gives them: NaN where it is silent, and infinity for no road.</summary>
internal sealed class RoadGrid
{
    private const int MostForeignKept = 5;

    public RoadGrid(int sites)
    {
        Minutes = new double[sites][];
        for (var from = 0; from < sites; from++)
            Array.Fill(Minutes[from] = GC.AllocateUninitializedArray<double>(sites), double.NaN);
        IsOrigin = new bool[sites];
        IsDestination = new bool[sites];
    }

    public double[][] Minutes { get; }

    /// <summary>By site: whether the file has a row for it, or a pair that starts there.</summary>
    public bool[] IsOrigin { get; }

    public bool[] IsDestination { get; }

    /// <summary>The first few labels that are no site's.</summary>
    public List<string> Foreign { get; } = [];

    /// <summary>The sites whose label is there twice. Their first times are kept.</summary>
    public SortedSet<int> Repeated { get; } = [];

    /// <summary>For a square table, the sites in the order of its columns.</summary>
    public int[] ColumnOrder { get; set; } = [];

    /// <summary>Faults that do not count if the file turns out to be half a table.</summary>
    public List<string> FaultsUnlessHalf { get; } = [];

    public void NoteForeign(string label)
    {
        if (Foreign.Count < MostForeignKept && label.Length > 0 && !Foreign.Contains(label))
            Foreign.Add(label);
    }

    /// <summary>Whether some road takes another time in the other direction.</summary>
    public bool DiffersByDirection() =>
        Enumerable.Range(0, Minutes.Length).Any(from => Enumerable.Range(0, from).Any(to => Minutes[from][to] != Minutes[to][from]));

    public void Transpose()
    {
        for (var from = 0; from < Minutes.Length; from++)
        {
            for (var to = 0; to < from; to++)
                (Minutes[from][to], Minutes[to][from]) = (Minutes[to][from], Minutes[from][to]);
        }
    }

    /// <summary>If the file gives each road in one direction only, takes it to run both ways.</summary>
    /// <returns>Whether it did.</returns>
    public bool MirrorIfHalf()
    {
        BlankHalfOfZeros();
        if (!LeadsNowhereBack())
            return false;

        for (var from = 0; from < Minutes.Length; from++)
        {
            for (var to = 0; to < Minutes.Length; to++)
            {
                if (double.IsFinite(Minutes[from][to]))
                    Minutes[to][from] = Minutes[from][to];
            }
        }

        return true;
    }

    // Some programs fill the unused half with zeros.
    private void BlankHalfOfZeros()
    {
        IEnumerable<(int From, int To)> Half(bool isUpper) =>
            ColumnOrder.SelectMany((_, i) => ColumnOrder.Skip(i + 1), (one, other) => isUpper ? (one, other) : (other, one));
        bool IsZeros(bool isUpper) => Half(isUpper).All(leg => Minutes[leg.From][leg.To] == 0);

        if (IsZeros(isUpper: true) == IsZeros(isUpper: false))
            return;
        foreach (var (from, to) in Half(IsZeros(isUpper: true)))
            Minutes[from][to] = double.NaN;
    }

    /// <summary>Whether there are roads, and no way round on them. Read as one-way roads, they would allow no route at all.</summary>
    private bool LeadsNowhereBack()
    {
        IEnumerable<int> Exits(int from) =>
            Enumerable.Range(0, Minutes.Length).Where(to => to != from && double.IsFinite(Minutes[from][to]));

        var entrances = new int[Minutes.Length];
        foreach (var to in Enumerable.Range(0, Minutes.Length).SelectMany(Exits))
            entrances[to]++;
        var hasRoads = entrances.Any(count => count > 0);
        var free = new Stack<int>(Enumerable.Range(0, Minutes.Length).Where(site => entrances[site] == 0));
        while (free.TryPop(out var site))
        {
            foreach (var to in Exits(site).Where(to => --entrances[to] == 0))
                free.Push(to);
        }

        return hasRoads && entrances.All(count => count == 0);
    }
}
