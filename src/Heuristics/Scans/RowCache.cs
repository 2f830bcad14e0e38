using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Scans;

/// <summary>
/// Rows of travel times, computed on demand and kept within a fixed budget however large the field. In fractions of the shift.
/// </summary>
internal sealed class RowCache
{
    /// <summary>Up to here every row is kept.</summary>
    public const int MostWholeSites = 5000;

    private const int BudgetBytes = 48 << 20;
    private readonly FlatInstance flat;
    private readonly bool outward;
    private readonly float[]?[] rows;

    // The site whose row each slot holds, plus 1.
    private readonly int[] owner;

    public RowCache(FlatInstance flat, bool outward)
    {
        this.flat = flat;
        this.outward = outward;
        rows = new float[flat.Sites <= MostWholeSites ? flat.Sites : BudgetBytes / (sizeof(float) * flat.Sites)][];
        owner = new int[rows.Length];
    }

    /// <summary>If not, asking for one row may overwrite another.</summary>
    public bool HoldsEveryRow => rows.Length == this.flat.Sites;

    public float[] this[int site]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // The depot keeps slot 0, as every route needs it.
            var slot = site < rows.Length ? site : 1 + (site % (rows.Length - 1));
            if (owner[slot] != site + 1)
                Fill(slot, site);
            return rows[slot]!;
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Fill(int slot, int site)
    {
        owner[slot] = site + 1;
        var row = rows[slot] ??= new float[WellScan.Padded(flat.Sites)];
        var scale = 1 / flat.LongestShift;
        for (var other = 0; other < flat.Sites; other++)
            row[other] = (float)(scale * (outward ? flat.Minutes(site, other) : flat.Minutes(other, site)));
    }
}
