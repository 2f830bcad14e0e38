using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;

namespace PrpUmp.Exact.Master;

/// <summary>What a master asks of pricing in one round.</summary>
/// <param name="Problems">By squad.</param>
/// <param name="Team">The threads that may be used.</param>
internal sealed record Question(Node Node, PricingProblem[] Problems, Team Team, Func<bool> ShouldStop);

/// <summary>Where a master's columns come from.</summary>
internal interface IColumnSource
{
    /// <summary>Its work so far, in about microseconds.</summary>
    long Work { get; }

    /// <summary>Looks for columns in ways that prove nothing.</summary>
    /// <returns>Whether it added any.</returns>
    bool AddQuickly(Question question, Relaxation relaxation);

    /// <returns>A bound on each squad's best route, and whether it added any column.</returns>
    (Priced[] Priced, bool IsAdded) Price(Question question);

    /// <returns>Whether any of the walks in use had a cycle, which none may now have.</returns>
    bool ForbidCycles(Relaxation relaxation);

    /// <summary>Every route above the floors, if that is worth finding out.</summary>
    /// <param name="gap">How far the floors are under the best routes.</param>
    RouteList? List(Question question, double gap);
}
