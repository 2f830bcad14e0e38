using System.Runtime.CompilerServices;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>Answers an offer with the move that the well's other visits call for.</summary>
/// <param name="leeway">How much more than its allowance a push may have lost on the way.</param>
internal sealed class Moves(LoosePlan plan, float leeway)
{
    private readonly OrderMoves order = new(plan);
    private readonly Trade trade = new(plan);
    private readonly Push push = new(plan, leeway);

    public VisitMoves Visits { get; } = new(plan);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Try(in Offer offer)
    {
        var (day, refill) = (offer.Route.Day, plan.Field.Refill[offer.Well]);
        var entry = plan.Diary[offer.Well, day];
        var (isEarly, isLate) = (day - entry.Before <= refill, entry.After - day <= refill);
        if (!(isEarly | isLate))
            Visits.TryAdd(offer);
        else if (isEarly & isLate & entry.Before != day)
            push.Try(offer);
        else if (plan.VisitOf(offer.Well, isEarly ? entry.Before : entry.After) is var (other, at) && other == offer.Route)
            order.Try(offer, at);
        else
            trade.Try(offer, other, at);
    }
}
