using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Duals;

/// <summary>The routes' side of a smoothed bound for one tie: a soft maximum of what a route earns, summed over its routes.</summary>
/// <param name="visits">Receives, by site, how often those routes visit each well.</param>
internal delegate double SoftRoutes(int tie, double[] prize, double temperature, double[] visits);

/// <summary>
/// Looks for good prizes. It replaces every maximum in the bound by a soft one, which makes it smooth; its gradient is then how
/// much more often the routes visit a well than the well can be visited. Its own values prove nothing.
/// </summary>
/// <param name="wells">Those whose prizes may move.</param>
internal sealed class SmoothBound(ExactRules rules, Team team, Prizes prizes, int[] wells, SoftRoutes routes)
{
    /// <summary>The most that a prize moves in one step, in temperatures.</summary>
    private const double Reach = 3;

    /// <summary>Visits for each day that count as curvature even where there are none.</summary>
    private const double LeastVisits = 0.003;

    private const int WellsPerTask = 128;

    // [tie][site], and [tie * wells + place among the wells].
    private readonly double[][] routeVisits = Array.ConvertAll(prizes.Of, prize => new double[prize.Length]);
    private readonly double[] wellVisits = new double[prizes.Ties.Length * wells.Length];
    private readonly Rhythms?[] rhythms = new Rhythms?[team.Threads];

    /// <summary>Moves the prizes.</summary>
    /// <param name="pull">How strongly they are held where they are: the visits that it takes to move one by a temperature.</param>
    public void Lower(double temperature, double pull, int evaluations, Func<bool> shouldStop)
    {
        double[] anchor = [.. prizes.Of.SelectMany(prize => wells.Select(well => double.IsFinite(prize[well]) ? prize[well] : 0))];
        var point = (double[])anchor.Clone();
        double Evaluate(double[] at, double[] gradient, double[] scale)
        {
            Adopt(at);
            var value = Sides(temperature);
            for (var i = 0; i < at.Length; i++)
            {
                var (tie, place) = Math.DivRem(i, wells.Length);
                var (visits, days) = (routeVisits[tie][wells[place]], prizes.Ties[tie].Days.Length);
                var stiffness = pull * days / temperature;
                value += stiffness * (at[i] - anchor[i]) * (at[i] - anchor[i]) / 2;
                gradient[i] = visits - wellVisits[i] + (stiffness * (at[i] - anchor[i]));
                scale[i] = temperature / (visits + wellVisits[i] + ((LeastVisits + pull) * days));
            }

            return value;
        }

        Lbfgs.Minimise(Evaluate, point, Reach * temperature, evaluations, shouldStop);
        Adopt(point);
    }

    private void Adopt(double[] point)
    {
        for (var tie = 0; tie < prizes.Ties.Length; tie++)
        {
            for (var place = 0; place < wells.Length; place++)
            {
                if (prizes.Ties[tie].IsOpen[wells[place]])
                    prizes.Of[tie][wells[place]] = point[(tie * wells.Length) + place];
            }
        }
    }

    private double Sides(double temperature)
    {
        var ties = prizes.Ties.Length;
        return team.Map(ties + ((wells.Length + WellsPerTask - 1) / WellsPerTask), (thread, task) =>
                task < ties
                    ? routes(task, prizes.Of[task], temperature, routeVisits[task])
                    : WellSide(thread, (task - ties) * WellsPerTask, temperature)
            )
            .Sum();
    }

    private double WellSide(int thread, int first, double temperature)
    {
        var own = rhythms[thread] ??= new Rhythms(rules);
        Span<double> byDay = stackalloc double[rules.Flat.Days];
        var total = 0.0;
        for (var place = first; place < Math.Min(wells.Length, first + WellsPerTask); place++)
        {
            prizes.Gains(wells[place], byDay);
            total += own.Value(wells[place], byDay, temperature);
            own.Visits(wells[place], byDay);
            for (var tie = 0; tie < prizes.Ties.Length; tie++)
            {
                var visits = 0.0;
                foreach (var day in prizes.Ties[tie].Days)
                    visits += byDay[day];
                wellVisits[(tie * wells.Length) + place] = visits;
            }
        }

        return total;
    }
}
