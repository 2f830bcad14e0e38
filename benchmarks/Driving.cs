using PrpUmp.Bench;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Benchmarks;

/// <summary>The driving of <c>search</c> and of the peer, on fields with more vehicle time than oil.</summary>
internal static class Driving
{
    private const int Fields = 12;
    private static readonly SolveOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(10), Threads = 1 };

    /// <param name="instances">By default, generated fields of the shape <c>scarce</c>.</param>
    public static TextTable Run(Instance[] instances) =>
        new(
            "Volume and minutes of driving, within 10 s on one thread",
            ["instance", "search", "driving", "seconds", "ortools-routing", "driving", "search drives less, %"],
            [
                .. (
                    instances.Length > 0
                        ? instances
                        : Enumerable.Range(1, Fields).Select(seed => FieldGenerator.Generate(FieldShape.Named("scarce").Recipe(seed)))
                ).Select(Row),
            ]
        );

    private static Cell[] Row(Instance instance)
    {
        var service = instance.Wells.ToDictionary(well => well.Id, well => well.Service);
        double Minutes(Plan plan) =>
            plan.Days.SelectMany(day => day.Routes).Sum(route => route.Minutes!.Value - route.Wells.Sum(id => service[id]));

        var ours = Solvers.Named("search").Solve(instance, Options).Plan;
        var peer = Solvers.Named("ortools-routing").Solve(instance, Options).Plan;
        return
        [
            instance.Name,
            Cell.Volume(ours.Volume),
            Cell.Figure($"{Minutes(ours):0}"),
            Cell.Short(ours.Seconds),
            Cell.Volume(peer.Volume),
            Cell.Figure($"{Minutes(peer):0}"),
            Cell.Figure($"{100 * (1 - (Minutes(ours) / Minutes(peer))):0.0}"),
        ];
    }
}
