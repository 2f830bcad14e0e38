using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>
/// A field in single precision, with its wells numbered so that the promising ones come first and lie together in memory. Volumes are
/// in largest volumes, and times in longest shifts.
/// </summary>
internal sealed class RankedField
{
    /// <summary>The length of a well's list of neighbours, in which the nearer stand more often.</summary>
    public const int Draws = 64;

    /// <summary>A table of its legs then takes 64 MB.</summary>
    public const int MostSites = 4000;

    private const int Neighbours = 45;
    private const double NearnessBias = 1.5;

    /// <summary>The promising wells would fill the fleet's time this many times, if each were visited as often as it refills.</summary>
    private const double Choice = 2;

    // A well's promise counts these shares of the travel of a mean visit, and of its trip from the depot.
    private const double TravelShare = 0.5;
    private const double TripShare = 0.05;

    private readonly Legs legs;
    private readonly short[] neighbours;

    /// <param name="plan">Tells what a visit takes. Its wells count as promising.</param>
    /// <param name="shouldStop">Once it is true, the remaining wells get any neighbours.</param>
    public RankedField(WorkingPlan plan, Func<bool> shouldStop)
    {
        var flat = Flat = plan.Flat;
        (Site, Promising) = Rank(plan);
        Count = Site.Length;
        Number = new int[Count];
        (Volume, Service, Refill, DueDay) = (new float[Count], new float[Count], new int[Count], new int[Count]);
        for (var well = 0; well < Count; well++)
        {
            var site = Site[well];
            Number[site] = well;
            Volume[well] = (float)(flat.Volume[site] / flat.LargestVolume);
            Service[well] = (float)(flat.Service[site] / flat.LongestShift);
            Refill[well] = flat.Refill[site];
            DueDay[well] = flat.DueDay[site];
        }

        legs = new Legs(flat, Site);
        neighbours = ListNeighbours(shouldStop);
    }

    public FlatInstance Flat { get; }

    /// <summary>The wells and the depot, which is number 0.</summary>
    public int Count { get; }

    /// <summary>The wells from 1 to this number are offered to routes.</summary>
    public int Promising { get; }

    public int[] Site { get; }

    /// <summary>By site.</summary>
    public int[] Number { get; }

    public float[] Volume { get; }

    public float[] Service { get; }

    public int[] Refill { get; }

    public int[] DueDay { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Minutes(int from, int to) => legs[from, to];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Neighbour(int well, int draw) => neighbours[(well * Draws) + draw];

    /// <summary>The nearest first. Those may stand several times in a row.</summary>
    public ReadOnlySpan<short> NeighboursOf(int well) => neighbours.AsSpan(well * Draws, Draws);

    private static (int[] Site, int Promising) Rank(WorkingPlan plan)
    {
        var flat = plan.Flat;
        var (travel, visits) = (plan.Minutes(), 0);
        for (var site = 1; site < flat.Sites; site++)
            (travel, visits) = (travel - (plan.Visits[site] * flat.Service[site]), visits + plan.Visits[site]);
        travel = Math.Max(0, travel / Math.Max(1, visits));

        var (sites, keys) = (new int[flat.Sites], new double[flat.Sites]);
        for (var site = 1; site < flat.Sites; site++)
        {
            var takes = flat.Service[site] + (TravelShare * travel) + (TripShare * Math.Min(flat.LongestShift, flat.Minutes(0, site)));
            (sites[site], keys[site]) = (site, plan.Visits[site] > 0 ? double.MinValue : -flat.Volume[site] / (takes + flat.Negligible));
        }

        Array.Sort(keys, sites, 1, flat.Sites - 1);
        var promising = 1;
        for (
            var room = Choice * flat.FleetMinutes;
            promising + 1 < flat.Sites && (room > 0 || plan.Visits[sites[promising + 1]] > 0);
            promising++
        )
            room -= flat.MostVisits(sites[promising]) * (flat.Service[sites[promising]] + travel);
        return (sites, promising);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private short[] ListNeighbours(Func<bool> shouldStop)
    {
        var lists = new short[Count * Draws];
        var nearest = new Shortlist(Neighbours);
        var places = new double[Draws];
        for (var draw = 0; draw < Draws; draw++)
            places[draw] = Math.Round(Math.Pow((draw + 0.5) / Draws, NearnessBias), 6);
        Array.Fill(lists, (short)1);
        for (var well = 0; well < Count && !shouldStop(); well++)
        {
            nearest.Reset(Neighbours, float.NegativeInfinity);
            for (var other = 1; other <= Promising; other++)
            {
                if (other != well || Promising == 1)
                    nearest.Consider(
                        other,
                        -(Flat.HasRoads ? float.MinNative(Minutes(well, other), Minutes(other, well)) : Minutes(well, other))
                    );
            }

            for (var draw = 0; draw < Draws; draw++)
                lists[(well * Draws) + draw] = (short)nearest.Wells[(int)(nearest.Count * places[draw])];
        }

        return lists;
    }
}
