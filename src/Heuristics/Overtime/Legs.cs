using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>Travel times in single precision and longest shifts, between sites that are numbered anew.</summary>
internal readonly struct Legs
{
    /// <summary>A table of more sites misses the cache so often that a square root is quicker.</summary>
    private const int MostTabled = 600;

    /// <summary>In longest shifts. A well that is further off is drawn in to here, which is still out of reach and keeps squares finite.</summary>
    private const double Farthest = 1e6;

    private readonly int count;
    private readonly float[]? table;

    // Where a leg starts and ends. They are one array unless routes end elsewhere than they start.
    private readonly Point[] starts = [];
    private readonly Point[] ends = [];

    /// <param name="sites">By number, with the depot first.</param>
    public Legs(FlatInstance flat, int[] sites)
    {
        count = sites.Length;
        if (count <= MostTabled || !flat.Instance.IsNearlyFlat)
        {
            table = Table(flat, sites);
            return;
        }

        starts = Array.ConvertAll(sites, site => PointOf(flat, site));
        ends = flat.Instance.EndDepot is null ? starts : [PointOf(flat, flat.Sites), .. starts[1..]];
    }

    public float this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (table is not null)
                return Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table), (uint)((from * count) + to));

            ref var start = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(starts), (uint)from);
            ref var end = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(ends), (uint)to);
            var (x, y, z) = (start.X - end.X, start.Y - end.Y, start.Z - end.Z);
            return MathF.Sqrt((x * x) + (y * y) + (z * z));
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private static float[] Table(FlatInstance flat, int[] sites)
    {
        var table = GC.AllocateUninitializedArray<float>(sites.Length * sites.Length);
        var perShift = 1 / flat.LongestShift;
        for (var from = 0; from < sites.Length; from++)
        {
            for (var to = 0; to < sites.Length; to++)
                table[(from * sites.Length) + to] = (float)(perShift * flat.Minutes(sites[from], sites[to]));
        }

        return table;
    }

    private static Point PointOf(FlatInstance flat, int site)
    {
        float InShifts(double minutes) => (float)Math.Clamp(minutes / flat.LongestShift, -Farthest, Farthest);
        var (x, y, z) = flat.OffsetOf(site);
        return new Point(InShifts(x), InShifts(y), InShifts(z));
    }

    private record struct Point(float X, float Y, float Z);
}
