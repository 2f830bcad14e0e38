using PrpUmp.Model.Linear;
using PrpUmp.Model.Native;
using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Model.Flow;

/// <summary>The paper's flow formulation on one engine.</summary>
internal sealed class FlowSolver(string name, MilpEngine engine) : ISolver
{
    public static FlowSolver OnScip { get; } = new("milp-scip", Scip.Solve);

    public static FlowSolver OnCpSat { get; } = new("milp-cpsat", CpSat.Solve);

    public string Name => name;

    public void Run(SolverRun run)
    {
        run.Instance.RefuseValueRules(name);
        FlowModel.RefuseIfTooLarge(run.Instance);
        OrTools.Require(name);
        if (!run.ShouldStop)
            Deadline.Keep(run, () => SolveAndCut(run));
    }

    // An engine may accept a route that is slightly too long, so each answer is checked and such a route is cut off.
    private void SolveAndCut(SolverRun run)
    {
        var instance = run.Instance;
        var flow = new FlowModel(instance);
        var step = Volumes.Step(instance);

        (int[] Route, double Shift)[] OfferIfValid(double[] values)
        {
            var routes = flow.Routes(values);
            var tooLong = routes
                .Select((route, index) => (Route: route, Shift: instance.ShiftOfRoute(index)))
                .Where(each => Checker.RouteMinutes(instance, each.Route) > each.Shift + Instance.ShiftTolerance)
                .ToArray();
            if (tooLong.Length == 0)
                run.Offer(routes);
            return tooLong;
        }

        bool ShouldStop() => run.ShouldStop || Deadline.SecondsLeft(run) <= 0;
        while (!ShouldStop())
        {
            var answer = engine(
                new MilpRequest(flow.Model, () => Deadline.SecondsLeft(run), ShouldStop)
                {
                    ObjectiveStep = step,
                    Seed = run.Options.Seed,
                    Threads = run.Options.Threads,
                    Effort = run.Options.Iterations - run.Iterations,
                    Target = run.Options.Target,
                    Hint = run.BestRoutes is { } start ? flow.Values(start) : null,
                    OnSolution = values => OfferIfValid(values),
                }
            );
            run.CountIterations(answer.Effort);
            if (answer.Values is not { } values)
            {
                if (answer.Proved)
                    run.ProveInfeasible();
                return;
            }

            var tooLong = OfferIfValid(values);
            var claimed = flow.Model.Columns.Select((column, i) => column.Objective * Math.Round(values[i])).Sum();
            var solved = answer.Proved && tooLong.Length == 0 && Volumes.Reaches(run.BestSum!.Value, claimed);
            run.OfferBound(solved ? claimed : BoundRounding.Settle(answer.Bound, step));
            if (tooLong.Length == 0)
                return;
            foreach (var (route, shift) in tooLong)
                flow.Forbid(route, shift);
        }
    }
}
