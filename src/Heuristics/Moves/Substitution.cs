using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Solutions;

namespace PrpUmp.Heuristics.Moves;

/// <summary>A route gains a well, loses one, or both.</summary>
/// <param name="Well">It comes just before <paramref name="Position"/>; 0 for none.</param>
/// <param name="Dropped">The position of the well that goes; 0 for none.</param>
internal readonly record struct Substitution(Route Route, int Well, int Position, int Dropped)
{
    /// <param name="wellsGain">What the new visit adds to its well.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(Solution plan, Evaluator evaluator, double wellsGain)
    {
        var field = plan.Field;
        if (Dropped == 0)
            return wellsGain - evaluator.Charge(Route, field.Detour(Route[Position - 1], Well, Route[Position]), 1);

        var (minutes, lost) = (-Route.DetourAt(field, Dropped), plan.Calendar.Gain(Route[Dropped], Route.Day));
        if (Well == 0)
            return -lost - evaluator.Charge(Route, minutes, -1);

        var (before, after) = (Position - (Dropped == Position - 1 ? 2 : 1), Position + (Dropped == Position ? 1 : 0));
        return wellsGain - lost - evaluator.Charge(Route, minutes + field.Detour(Route[before], Well, Route[after]));
    }

    public void Apply(Solution plan)
    {
        if (Well != 0)
            plan.Insert(Route, Position, Well);
        if (Dropped != 0)
            plan.Remove(Route, Well != 0 && Dropped >= Position ? Dropped + 1 : Dropped);
    }
}
