using System.Runtime.CompilerServices;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics;

/// <summary>An instance as flat arrays for the hot loops. Indexed by site, with days from 0. Read-only, so threads share it.</summary>
internal sealed class Field
{
    /// <summary>Up to here travel times are tabled (18 MB); beyond, computing them beats missing the cache.</summary>
    private const int MostTabledSites = 1500;

    private readonly double[]? table;

    // Stands in for a missing road: too long for any route, yet finite, so that differences stay numbers.
    private readonly double noRoad;

    // The instance's site for each of this field's, and for a patch [day * Sites + well] whether a visit is allowed.
    private readonly int[] instanceSite;
    private readonly bool[]? open;

    public Field(Instance instance)
        : this(instance, [.. Enumerable.Range(0, instance.Wells.Count + 1)], instance.Days, instance.Vehicles, null) { }

    /// <summary>A patch of a whole field: some of its sites, days and vehicles.</summary>
    public Field(Field whole, int[] sites, int days, int vehicles, bool[] open)
        : this(whole.Instance, sites, days, vehicles, open) { }

    private Field(Instance instance, int[] sites, int days, int vehicles, bool[]? open)
    {
        (Instance, instanceSite, Sites, Days, Vehicles, this.open) = (instance, sites, sites.Length, days, vehicles, open);
        var limit = instance.Shift + Instance.ShiftTolerance;
        Shift = limit - Math.Min(Instance.ShiftTolerance / 2, 1e-12 * limit);
        (noRoad, HasRoads, LeastStop) = (4 * limit, instance.Travel is MatrixTravel, limit);

        (Volume, Service, Refill, FirstDay) = (new double[Sites], new double[Sites], new int[Sites], new int[Sites]);
        FirstDay[0] = Days;
        for (var site = 1; site < Sites; site++)
        {
            var well = instance.Wells[sites[site] - 1];
            (Volume[site], Service[site]) = (well.Volume, Math.Min(well.Service, noRoad));
            (Refill[site], FirstDay[site]) = (Math.Min(well.RefillDays, Days), open is null ? Math.Min(well.FirstDay - 1, Days) : 0);
            LargestVolume = Math.Max(LargestVolume, well.Volume);
            LeastStop = HasRoads ? double.NegativeInfinity : Math.Min(LeastStop, well.Service);
            MostVolume += well.Volume * MostVisits(site);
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

    /// <summary>The longest a route may take: a hair under the rule, to leave room for the order of summation.</summary>
    public double Shift { get; }

    /// <summary>Minutes too few to count as a saving.</summary>
    public double Negligible => Shift * 1e-10;

    /// <summary>The scale of volumes; 1 if every well is dry.</summary>
    public double LargestVolume { get; }

    /// <summary>What visiting every well as often as it refills would collect.</summary>
    public double MostVolume { get; }

    /// <summary>Whether travel is a matrix, which may be asymmetric, non-metric or incomplete.</summary>
    public bool HasRoads { get; }

    /// <summary>No visit adds fewer minutes than this to a route that fits.</summary>
    public double LeastStop { get; }

    public double[] Volume { get; }

    public double[] Service { get; }

    public int[] Refill { get; }

    /// <summary>The depot, and a well that is never ready, have <see cref="Days"/>.</summary>
    public int[] FirstDay { get; }

    /// <summary>Travel time. From the depot to itself it is 0, as an empty route takes no time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Minutes(int from, int to) => table is { } minutes ? minutes[(from * Sites) + to] : Compute(from, to);

    /// <summary>The minutes that a well adds between two stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Detour(int before, int well, int after) =>
        Minutes(before, well) + Minutes(well, after) - Minutes(before, after) + Service[well];

    /// <summary>Whether a well may be visited on a day, other visits in this field aside.</summary>
    public bool IsOpen(int well, int day) => open?[(day * Sites) + well] ?? day >= FirstDay[well];

    /// <summary>A rough volume per minute, with the trip from the depot shared among ten wells.</summary>
    public double Promise(int well) => Volume[well] / (Service[well] + (0.1 * Math.Min(Shift, Minutes(0, well))) + Negligible);

    public int MostVisits(int well) => (Days - FirstDay[well] + Refill[well]) / (Refill[well] + 1);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Compute(int from, int to) =>
        from == to ? 0 : double.MinNative(Instance.Minutes(instanceSite[from], instanceSite[to]), noRoad);
}
