using MathNet.Numerics.Statistics;
using PrpUmp.Bench;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Benchmarks;

/// <summary>How much sooner <c>search</c> reaches what the peer has after 10 s, and what <c>g4+pr</c> has after 200 iterations.</summary>
internal static class HeadStart
{
    private static readonly SolveOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(10), Threads = 1 };

    public static TextTable Run(Instance[] instances)
    {
        var search = Solvers.Named("search");
        var peer = Solvers.Named("ortools-routing");
        var grasp = Solvers.Named("g4+pr");
        foreach (var solver in new[] { search, grasp })
            solver.Solve(instances[0], Options with { TimeLimit = TimeSpan.FromSeconds(1) });

        var runs = Array.ConvertAll(instances, instance =>
            (
                Search: search.Solve(instance, Options),
                Peer: peer.Solve(instance, Options).Plan,
                Grasp: grasp.Solve(instance, Options with { TimeLimit = null }).Plan
            )
        );

        static double Sooner(SolveResult search, Plan rival) =>
            search
                .Trace.Where(point => point.Volume >= rival.Volume)
                .Select(point => rival.Seconds!.Value / point.Seconds)
                .FirstOrDefault();

        return new TextTable(
            "Volumes on one thread, and how many times sooner search reaches each rival's",
            ["instance", "search", "ortools-routing", "sooner", "g4+pr", "sooner"],
            [
                .. runs.Select(run =>
                    new Cell[]
                    {
                        run.Peer.Instance!,
                        Cell.Exact(run.Search.Plan.Volume),
                        Cell.Exact(run.Peer.Volume),
                        Cell.Figure($"{Sooner(run.Search, run.Peer):0}"),
                        Cell.Exact(run.Grasp.Volume),
                        Cell.Figure($"{Sooner(run.Search, run.Grasp):0.0}"),
                    }
                ),
                [
                    "median",
                    Cell.Blank,
                    Cell.Blank,
                    Cell.Figure($"{runs.Select(run => Sooner(run.Search, run.Peer)).Median():0}"),
                    Cell.Blank,
                    Cell.Figure($"{runs.Select(run => Sooner(run.Search, run.Grasp)).Median():0.0}"),
                ],
            ]
        );
    }
}
