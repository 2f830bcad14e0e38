using System.Runtime.CompilerServices;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Exact.Master;

/// <summary>Routes that suffice for every plan of a node that beats the cutoff.</summary>
/// <param name="Origin">Shared by the lists that were drawn from the same first one.</param>
internal sealed record RouteList(Dictionary<int, int[][]> BySquad, object Origin)
{
    public int Count => BySquad.Values.Sum(routes => routes.Length);
}

/// <summary>Prices by going through a node's list. That takes no longer for tolls that are remembered everywhere, as all here are.</summary>
internal sealed class ListedColumns(ExactRules rules, MasterLp master) : IColumnSource
{
    private const int ColumnsPerRound = 60;
    private const int RoutesPerMicrosecond = 12;

    /// <summary>A shorter list is worth its memory if it has at most this share of the routes.</summary>
    private const double ShorterShare = 0.7;

    public long Work { get; private set; }

    public bool AddQuickly(Question question, Relaxation relaxation) => Price(question).IsAdded;

    public (Priced[] Priced, bool IsAdded) Price(Question question)
    {
        var priced = Inspect(question, most: 1 + (ColumnsPerRound / Math.Max(1, question.Asked.Length)));
        var columns =
            from each in question.Asked.Zip(priced, (asked, own) => (asked.Squad, own.Routes))
            from route in each.Routes
            select new SquadRoute(each.Squad, rules.Squads[each.Squad].Day, route);
        return (priced, columns.Aggregate(false, (isAdded, column) => master.Add(column) || isAdded));
    }

    public bool ForbidCycles(Relaxation relaxation) => false;

    public RouteList? List(Question question, double gap)
    {
        var longer = question.Node.Routes!;
        var shorter = longer with
        {
            BySquad = question
                .Asked.Zip(Inspect(question, int.MaxValue))
                .ToDictionary(each => each.First.Squad, each => each.Second.Routes.ToArray()),
        };
        return shorter.Count <= ShorterShare * longer.Count ? shorter : null;
    }

    private Priced[] Inspect(Question question, int most)
    {
        var list = question.Node.Routes!;
        Work += list.Count / RoutesPerMicrosecond;
        return question.Team.Map(question.Asked.Length, (_, i) =>
            Best(list.BySquad[question.Asked[i].Squad], question.Asked[i].Problem, most)
        );
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private Priced Best(int[][] routes, PricingProblem problem, int most)
    {
        var tolls = new TollBits(problem.Tolls, rules.Flat.Sites);
        var kept = new PriorityQueue<int[], double>();
        var (bar, best) = (problem.Floor, problem.Floor);
        foreach (var route in routes)
        {
            var earned = PricingProblem.Sum(problem.Prize, route);
            if (earned <= bar || (earned -= tolls.Paid(route)) <= bar || !problem.Allows(route, rules.Flat))
                continue;
            best = Math.Max(best, earned);
            kept.Enqueue(route, earned);
            if (kept.Count > most)
                kept.TryDequeue(out _, out bar);
        }

        return new Priced(best, [.. kept.UnorderedItems.Select(each => each.Element)]);
    }
}
