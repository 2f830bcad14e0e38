using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Moves;

/// <summary>Repairs routes: it bridges missing roads, removes the worst wells of a route that is too long, and fills it again.</summary>
internal sealed class Recreate(Solution plan, Evaluator evaluator, RouteOptimiser optimiser, Rng rng)
{
    private readonly Field field = plan.Field;
    private readonly Bridge? bridge = plan.Field.HasRoads ? new Bridge(plan, evaluator, rng) : null;

    public GreedyInsertion Insertion { get; } = new(plan, evaluator, optimiser, rng);

    /// <summary>Repairs the routes that have changed since the last commit.</summary>
    /// <param name="spared">A well that was forced in and should stay, or 0.</param>
    /// <param name="noise">The mean share by which a well's gain is misjudged.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Repair(int spared, double noise)
    {
        foreach (var route in plan.Changed)
            Trim(route, spared);
        Insertion.Fill(plan.Changed, 2 * noise * rng.NextDouble());
        foreach (var route in evaluator.HasCosts ? plan.Changed : [])
            CloseIfLosing(route);
    }

    /// <summary>Shortens the repaired routes, and uses the minutes saved. This is dear, so it is for a plan that may be accepted.</summary>
    public void Polish(double noise)
    {
        if (optimiser.Run())
            Insertion.Fill(plan.Changed, 2 * noise * rng.NextDouble());
    }

    /// <summary>
    /// Makes a whole plan of one in any state, day by day, under hard shifts. Of a day's filling, it keeps only what gains.
    /// </summary>
    public void Complete(double noise)
    {
        foreach (var route in plan.Routes)
            Trim(route, 0);
        plan.Commit();

        // When time is up a day gets only a few wells, and then only if a plan needs them.
        for (var day = 0; day < field.Days && (day == 0 || !field.Instance.AllowIdle || !Insertion.ShouldStop()); day++)
        {
            while (Insertion.Fill(plan.On(day), noise) && optimiser.Run() && !Insertion.ShouldStop()) { }
            if (evaluator.Gained() >= 0 && plan.ChangedRoutesFit())
                plan.Commit();
            else
                plan.Undo();
        }
    }

    /// <summary>Filling gives a route its first well on trust, as the trip may pay only with several.</summary>
    private void CloseIfLosing(Route route)
    {
        var gain = evaluator.Charge(route, -route.Minutes, -route.Count);
        foreach (var well in route.Wells)
            gain += plan.Calendar.Gain(well, route.Day);
        if (gain < 0 && route.Count > 0)
            plan.Remove(route, 1, route.Count);
    }

    /// <summary>
    /// Worst removal: drops the wells that free most minutes for their gain, under noise, until the route fits or its overtime pays.
    /// </summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Trim(Route route, int spared)
    {
        bridge?.Mend(route);
        var least = Route.Rounding * evaluator.Visit.Worth;
        while (!plan.Fits(route))
        {
            var (worst, most) = (1, double.NegativeInfinity);
            for (var i = 1; i <= route.Count; i++)
            {
                var gain = double.MaxNative(least, plan.Calendar.Gain(route[i], route.Day));
                var relief = route.DetourAt(field, i) * (1 + (Tuning.RemovalNoise * rng.NextDouble())) / gain;
                if (relief > most && route[i] != spared)
                    (worst, most) = (i, relief);
            }

            var isWorthOvertime = plan.Calendar.Gain(route[worst], route.Day) + evaluator.Charge(route, -route.DetourAt(field, worst)) > 0;
            if (evaluator.IsSoft && route.Slack >= -evaluator.Grace && isWorthOvertime)
                return;
            plan.Remove(route, worst);
        }
    }
}
