using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Heuristics.Juggling;

/// <summary>
/// A field of one day as stops: the sites, and then a start and an end for each working route. Times are in longest shifts and volumes
/// in largest volumes, which single precision holds whatever the units.
/// </summary>
internal sealed class DayMap
{
    private const int MostNearest = 48;

    private readonly float[] legs;
    private readonly int[][] nearest;

    [MethodImpl(Jit.OptimiseAtOnce)]
    public DayMap(FlatInstance flat)
    {
        Sites = flat.Sites;
        Stops = Sites + (2 * flat.WorkingRoutes);
        Volume = Array.ConvertAll(flat.Volume, volume => (float)(volume / flat.LargestVolume));
        bool MayReach(int well) => flat.HasRoads || flat.Detour(0, well, 0) <= flat.LongestShift;
        Wells = [.. Enumerable.Range(1, Sites - 1).Where(well => flat.IsOpen(well, 0) && MayReach(well))];

        legs = new float[Stops * Stops];
        nearest = new int[Sites][];
        var (shortlist, perShift) = (new Shortlist(MostNearest), 1 / flat.LongestShift);
        for (var well = 1; well < Sites; well++)
        {
            float Leg(double driving, double otherService) => (float)(perShift * (driving + ((flat.Service[well] + otherService) / 2)));
            for (var other = 1; other < Sites; other++)
                legs[(well * Stops) + other] = Leg(flat.Minutes(well, other), flat.Service[other]);
            for (var route = 0; route < flat.WorkingRoutes; route++)
            {
                legs[(well * Stops) + Start(route)] = legs[(Start(route) * Stops) + well] = Leg(flat.Minutes(0, well), 0);
                legs[(well * Stops) + End(route)] = legs[(End(route) * Stops) + well] = Leg(flat.Minutes(well, 0), 0);
            }

            shortlist.Reset(MostNearest, float.NegativeInfinity);
            foreach (var other in Wells)
            {
                if (other != well)
                    shortlist.Consider(other, (float)(-perShift * flat.Minutes(well, other)));
            }

            nearest[well] = shortlist.Wells.ToArray();
        }
    }

    public int Sites { get; }

    public int Stops { get; }

    /// <summary>The wells that are open and may be in reach.</summary>
    public int[] Wells { get; }

    public float[] Volume { get; }

    /// <summary>The same both ways, and with half the service of either stop, so that a route takes the sum of its legs.</summary>
    public float this[int one, int other] => legs[(one * Stops) + other];

    public int Start(int route) => Sites + (2 * route);

    public int End(int route) => Sites + (2 * route) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> LegsOf(int stop) => legs.AsSpan(stop * Stops, Stops);

    /// <summary>Some of <see cref="Wells"/>, nearest first.</summary>
    public int[] Nearest(int well) => nearest[well];
}
