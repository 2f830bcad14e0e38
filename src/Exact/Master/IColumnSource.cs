using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;

namespace PrpUmp.Exact.Master;

/// <param name="Squad">Its place among the squads.</param>
internal readonly record struct Asked(int Squad, PricingProblem Problem);

/// <summary>What a master asks of pricing in one round.</summary>
/// <param name="Asked">For each squad whose day is not spare.</param>
/// <param name="Team">The threads that may be used.</param>
internal sealed record Question(Node Node, Asked[] Asked, Team Team, Func<bool> ShouldStop)
{
    public int MostTolls => Asked.Select(each => each.Problem.Tolls.Count).Append(0).Max();

    /// <summary>The same for the routes that earn within a gap of the most, which is given for every squad.</summary>
    public Question Within(double gap, double[] most) =>
        this with { Asked = Array.ConvertAll(Asked, each => each with { Problem = each.Problem with { Floor = most[each.Squad] - gap } }) };
}

/// <summary>Where a master's columns come from.</summary>
internal interface IColumnSource
{
    /// <summary>Its work so far, in about microseconds.</summary>
    long Work { get; }

    /// <summary>Looks for columns in ways that prove nothing.</summary>
    /// <returns>Whether it added any.</returns>
    bool AddQuickly(Question question, Relaxation relaxation);

    /// <returns>A bound on the best route of each squad that was asked, and whether it added any column.</returns>
    (Priced[] Priced, bool IsAdded) Price(Question question);

    /// <returns>Whether any of the walks in use had a cycle, which none may now have.</returns>
    bool ForbidCycles(Relaxation relaxation);

    /// <summary>Every route above the floors, if that is worth finding out.</summary>
    /// <param name="gap">How far the floors are under the best routes.</param>
    RouteList? List(Question question, double gap);
}
