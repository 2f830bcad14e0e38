using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Plans;

/// <summary>An instance as flat arrays for the hot loops. Indexed by site, with days from 0. Read-only, so threads share it.</summary>
internal sealed class FlatInstance
{
    /// <summary>Up to here travel times are tabled (18 MB); beyond, computing them beats missing the cache.</summary>
    private const int MostTabledSites = 1500;

    private const double NoRoadShifts = 4;
    private const double NegligibleShare = 1e-10;

    /// <summary>A well's share of the trip from the depot, as if ten wells made a route.</summary>
    private const double TripShare = 0.1;

    private readonly double[]? table;

    // Stands in for a missing road: too long for any route, yet finite, so that differences stay numbers.
    private readonly double noRoad;

    private readonly Lazy<bool> isLopsided;

    public FlatInstance(Instance instance)
    {
        Instance = instance;
        (Sites, Days, Vehicles) = (instance.Wells.Count + 1, instance.Days, instance.Vehicles);
        Open = OpenDays(instance);

        // Plain loops, as compiling queries over numbers would take a short run longer than its search.
        Shift = new double[Routes];
        for (var route = 0; route < Routes; route++)
            Shift[route] = instance.ShiftOfRoute(route);
        DueDay = new int[Sites];
        for (var site = 0; site < Sites; site++)
            DueDay[site] = site > 0 && instance.Wells[site - 1].DueDay is { } due && due <= Days ? due - 1 : Rules.NotDue;
        DueWells = Array.FindAll([.. Enumerable.Range(0, Sites)], site => DueDay[site] != Rules.NotDue);
        foreach (var shift in Shift)
            WorkingRoutes += shift > 0 ? 1 : 0;

        LongestShift = Rules.Limit(instance.Shift);
        HasRoads = instance.Travel is MatrixTravel;
        isLopsided = new Lazy<bool>(IsLopsided);
        LeastStop = instance.Shift + Instance.ShiftTolerance;
        noRoad = NoRoadShifts * (instance.Shift + Instance.ShiftTolerance);

        Volume = new double[Sites];
        Service = new double[Sites];
        Refill = new int[Sites];
        FirstDay = new int[Sites];
        FirstDay[0] = Days;
        for (var site = 1; site < Sites; site++)
        {
            var well = instance.Wells[site - 1];
            Volume[site] = well.Volume;
            Service[site] = Math.Min(well.Service, noRoad);
            Refill[site] = Math.Min(well.RefillDays, Days);
            FirstDay[site] = Open is null ? (int)Math.Min(well.ReadyDay - 1, Days) : 0;
            while (FirstDay[site] < Days && !this.IsOpen(site, FirstDay[site]))
                FirstDay[site]++;
            LargestVolume = Math.Max(LargestVolume, well.Volume);
            LeastStop = HasRoads ? double.NegativeInfinity : Math.Min(LeastStop, well.Service);
            MostVolume += well.Volume * this.MostVisits(site);
        }

        if (LargestVolume == 0)
            LargestVolume = 1;
        if (Sites > MostTabledSites)
            return;
        var minutes = GC.AllocateUninitializedArray<double>(Sites * Sites);
        for (var from = 0; from < Sites; from++)
        {
            for (var to = 0; to < Sites; to++)
                minutes[(from * Sites) + to] = Compute(from, to);
        }

        table = minutes;
    }

    public Instance Instance { get; }

    /// <summary>The wells and the depot.</summary>
    public int Sites { get; }

    public int Days { get; }

    public int Vehicles { get; }

    public int Routes => Days * Vehicles;

    /// <summary>The routes whose vehicles are not off.</summary>
    public int WorkingRoutes { get; }

    /// <summary>The scale of times. Whether a route fits is for <see cref="Rules"/> to say.</summary>
    public double LongestShift { get; }

    /// <summary>Minutes too few to count as a saving.</summary>
    public double Negligible => LongestShift * NegligibleShare;

    /// <summary>The scale of volumes; 1 if every well is dry.</summary>
    public double LargestVolume { get; }

    /// <summary>What visiting every well as often as it refills would collect.</summary>
    public double MostVolume { get; }

    /// <summary>Whether travel is a matrix, which may be asymmetric, non-metric or incomplete.</summary>
    public bool HasRoads { get; }

    /// <summary>Whether some leg between two wells takes longer one way than the other.</summary>
    public bool HasOneWayRoads => HasRoads && isLopsided.Value;

    /// <summary>No visit adds fewer minutes than this to a route that fits.</summary>
    public double LeastStop { get; }

    public double[] Volume { get; }

    public double[] Service { get; }

    public int[] Refill { get; }

    /// <summary>The depot, and a well that is never ready, have <see cref="Days"/>.</summary>
    public int[] FirstDay { get; }

    /// <summary>[day * sites + well]: whether a visit is allowed. Null where only first days forbid any.</summary>
    public bool[]? Open { get; }

    /// <summary>By site: the last day for a visit that the well must get, or <see cref="Rules.NotDue"/>.</summary>
    public int[] DueDay { get; }

    /// <summary>The sites that have a due day.</summary>
    public int[] DueWells { get; }

    /// <summary>By day, then vehicle: the shift as the instance gives it, with 0 for a vehicle that is off.</summary>
    public double[] Shift { get; }

    /// <summary>Travel time. From the depot to itself it is 0, as an empty route takes no time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Minutes(int from, int to) => table is { } minutes ? minutes[(from * Sites) + to] : Compute(from, to);

    /// <summary>The minutes that a well adds between two stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Detour(int before, int well, int after) =>
        Minutes(before, well) + Minutes(well, after) - Minutes(before, after) + Service[well];

    /// <summary>A rough volume per minute.</summary>
    public double Promise(int well) => Volume[well] / (Service[well] + (TripShare * Math.Min(LongestShift, Minutes(0, well))) + Negligible);

    // A day on which the whole fleet is off is closed for every well, so that counts of possible visits leave it out.
    private static bool[]? OpenDays(Instance instance)
    {
        var isWorked = new bool[instance.Days];
        var hasRest = false;
        for (var day = 0; day < isWorked.Length; day++)
            hasRest |= !(isWorked[day] = instance.WorkingOn(day + 1) > 0);
        if (!hasRest && instance.Wells.All(well => well.ClosedDays.Count == 0))
            return null;

        var sites = instance.Wells.Count + 1;
        var open = new bool[instance.Days * sites];
        foreach (var (i, well) in instance.Wells.Index())
        {
            for (var day = (int)Math.Min(well.ReadyDay, int.MaxValue); day <= instance.Days; day++)
                open[((day - 1) * sites) + i + 1] = isWorked[day - 1] && !well.IsClosedOn(day);
        }

        return open;
    }

    private bool IsLopsided()
    {
        for (var one = 1; one < Sites; one++)
        {
            for (var other = 1; other < one; other++)
            {
                if (Minutes(one, other) != Minutes(other, one))
                    return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Jit.OptimiseAtOnce)]
    private double Compute(int from, int to) =>
        from == to ? 0 : double.MinNative(Instance.Minutes(from, to), noRoad);
}
