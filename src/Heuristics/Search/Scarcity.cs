using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Scans;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// How scarce a plan's minutes are, judged by the wells that it has no time for. It is 1 on a usual field, and far less where only poor
/// or remote wells are left.
/// </summary>
internal static class Scarcity
{
    public const double Least = 0.15;
    public const double Most = 1.3;

    /// <summary>The well of a day that is judged. The very best may happen to lie on a leg.</summary>
    private const int Rank = 3;

    /// <summary>What that well yields for its minutes on a usual field, as a share of what the plan does.</summary>
    private const double UsualShare = 0.7;

    /// <summary>Of a well and a leg. Past this, about two milliseconds, only some days and wells are looked at.</summary>
    private const double MostPairs = 300_000;

    public static double Of(WorkingPlan plan)
    {
        var flat = plan.Flat;
        if (plan.Volume() <= 0)
            return 1;

        var usual = UsualShare * plan.Volume() / Math.Max(plan.Minutes(), flat.Negligible);
        var thinning = 1 + (int)((double)plan.Visits.Sum() * flat.Sites / MostPairs);
        var best = new Shortlist(Rank);
        var (sum, days) = (0.0, 0);
        for (var route = 0; route < plan.Working.Length; route += thinning * flat.Vehicles, days++)
        {
            best.Reset(Rank);
            for (var well = 1; well < flat.Sites; well += Math.Max(1, thinning / flat.Days))
                best.Consider(well, (float)Math.Min(Most, Yield(plan, well, plan.Working[route].Day) / usual));
            sum += best.Bar;
        }

        return Math.Max(Least, sum / days);
    }

    /// <summary>The volume for each minute of a further visit, whether it fits or not.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private static double Yield(WorkingPlan plan, int well, int day)
    {
        if (!plan.IsReady(well, day))
            return 0;
        var least = double.PositiveInfinity;
        foreach (var tour in plan.On(day))
            least = tour.IsOff() ? least : Math.Min(least, plan.Flat.CheapestPlace(tour, well).Minutes);
        return plan.Flat.Volume[well] / Math.Max(least, plan.Flat.Negligible);
    }
}
