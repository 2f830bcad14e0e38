using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;
using PrpUmp.Problem;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>
/// Some wells and routes of an instance, laid out for the hot loops. Its sites and routes have numbers of their own, with 0 for the
/// depot. Threads may share it.
/// </summary>
internal sealed class Field
{
    /// <summary>Stands in for a missing road, in shifts: too long for any route, yet finite, so that differences stay numbers.</summary>
    private const double NoRoadShifts = 4;

    /// <summary>A visit that a well must get outweighs this many of the best visits or the dearest routes.</summary>
    private const double PenaltyFactor = 1000;

    // Rows are padded to whole vectors. Single precision halves the cache that they take; Solution.Fits makes up for it.
    private readonly float[] outward;
    private readonly float[] inward;
    private readonly int[] firstRouteOn;
    private readonly Lazy<int[]> neighbours;

    /// <param name="sites">The instance's site for each of these; the depot first.</param>
    /// <param name="routes">The instance's route for each of these, in order. None may be off.</param>
    /// <param name="wellAt">The rules of each of these sites, where they are not the instance's own.</param>
    public Field(Instance instance, int[] sites, int[] routes, Func<int, Well>? wellAt = null)
    {
        Instance = instance;
        InstanceSites = sites;
        InstanceRoutes = routes;
        Stride = WellScan.Padded(sites.Length);
        Service = new float[Stride];
        NoRoad = (float)(NoRoadShifts * (instance.Shift + Instance.ShiftTolerance));
        var wells = new Well?[sites.Length];
        var largest = 0.0;
        for (var site = 1; site < sites.Length; site++)
        {
            var well = wells[site] = wellAt?.Invoke(site) ?? instance.Wells[sites[site] - 1];
            Service[site] = Math.Min((float)well.Service, NoRoad);
            largest = Math.Max(largest, (instance.Economics.Price * well.Volume) + (well.EndValue.Count > 0 ? well.EndValue.Max(Math.Abs) : 0));
            foreach (var pin in well.Pins.Count > 0 ? well.Pins.Where(pin => pin.Vehicle is not null) : [])
                Pins.Add((site, pin.Day - 1, pin.Vehicle!.Value - 1));
        }

        largest += instance.Economics.PerRoute + (instance.Economics.PerMinute * instance.Shift);
        LargestWorth = largest > 0 ? largest : 1;
        Steps = new Steps(wells, Days, instance.Economics.Price, Penalty);
        firstRouteOn = new int[Days + 1];
        foreach (var route in routes)
            firstRouteOn[1 + (route / instance.Vehicles)]++;
        for (var day = 0; day < Days; day++)
            firstRouteOn[day + 1] += firstRouteOn[day];

        outward = Tabulate(isOutward: true);
        IsOneWay = HasRoads && !IsSymmetric();
        inward = IsOneWay ? Tabulate(isOutward: false) : outward;
        ToDepot = new float[Stride];
        for (var site = 0; site < Sites; site++)
            ToDepot[site] = Minutes(site, 0);
        neighbours = new(ListNeighbours);
    }

    public Instance Instance { get; }

    public int[] InstanceSites { get; }

    public int[] InstanceRoutes { get; }

    public int Sites => InstanceSites.Length;

    public int Days => Instance.Days;

    /// <summary>The length of a row by site.</summary>
    public int Stride { get; }

    public Steps Steps { get; }

    /// <summary>For a visit that a well must get and lacks, and for a vehicle that idles though it may not.</summary>
    public double Penalty => PenaltyFactor * LargestWorth;

    /// <summary>That of the best visit, plus the cost of the dearest route.</summary>
    public double LargestWorth { get; }

    /// <summary>The visits that routes outside this field make to its wells. They stay as they are.</summary>
    public IReadOnlyList<(int Well, int Day)> FixedVisits { get; init; } = [];

    /// <summary>Those that name a vehicle, which counts from 0.</summary>
    public List<(int Well, int Day, int Vehicle)> Pins { get; } = [];

    public float[] Service { get; }

    public float NoRoad { get; }

    /// <summary>Whether travel is a matrix, which may lack roads or break the triangle inequality.</summary>
    public bool HasRoads => Instance.Travel is MatrixTravel;

    /// <summary>Whether some leg between two wells takes longer one way than the other.</summary>
    public bool IsOneWay { get; }

    /// <summary>Routes may end elsewhere than they start, so this differs from the row out of the depot even on two-way roads.</summary>
    private float[] ToDepot { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Minutes(int from, int to) => outward[(from * Stride) + to];

    /// <summary>The travel from a site to each well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> From(int site) => outward.AsSpan(site * Stride, Stride);

    /// <summary>The travel from each well to a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> To(int site) => site == 0 ? ToDepot : inward.AsSpan(site * Stride, Stride);

    /// <summary>The minutes that a well adds between two stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Detour(int before, int well, int after) =>
        (double)Minutes(before, well) + Minutes(well, after) - Minutes(before, after) + Service[well];

    /// <summary>The numbers of a day's routes.</summary>
    public (int First, int Count) RoutesOn(int day) => (firstRouteOn[day], firstRouteOn[day + 1] - firstRouteOn[day]);

    /// <summary>
    /// For each site in turn, its <see cref="Tuning.Neighbours"/> nearest wells, the nearest first. On a small field they repeat.
    /// </summary>
    public int[] Neighbours => neighbours.Value;

    [MethodImpl(Jit.OptimiseAtOnce)]
    private float[] Tabulate(bool isOutward)
    {
        var (instance, sites) = (Instance, InstanceSites);
        var rows = new float[Sites * Stride];
        for (var one = 0; one < sites.Length; one++)
        {
            var row = rows.AsSpan(one * Stride, Stride);
            for (var other = 0; other < sites.Length; other++)
            {
                var minutes = isOutward ? instance.Minutes(sites[one], sites[other]) : instance.Minutes(sites[other], sites[one]);
                row[other] = float.MinNative((float)minutes, NoRoad);
            }

            row[one] = 0;
        }

        return rows;
    }

    private bool IsSymmetric()
    {
        for (var one = 1; one < Sites; one++)
        {
            for (var other = 1; other < one; other++)
            {
                if (Minutes(one, other) != Minutes(other, one))
                    return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private int[] ListNeighbours()
    {
        var lists = new int[Sites * Tuning.Neighbours];
        var nearest = new Shortlist(Tuning.Neighbours);
        for (var site = 0; site < Sites && Sites > 1; site++)
        {
            nearest.Reset(Tuning.Neighbours, float.NegativeInfinity);
            ReadOnlySpan<float> from = From(site), to = To(site);
            for (var other = 1; other < Sites; other++)
            {
                if (other != site || Sites == 2)
                    nearest.Consider(other, -float.MinNative(from[other], to[other]));
            }

            for (var i = 0; i < Tuning.Neighbours; i++)
                lists[(site * Tuning.Neighbours) + i] = nearest.Wells[i % nearest.Count];
        }

        return lists;
    }
}
