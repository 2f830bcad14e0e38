using System.Runtime.CompilerServices;

namespace PrpUmp.Heuristics.Plans;

/// <summary>What a route pays for its minutes. It is convex, and rises faster the longer the route is. In largest volumes and longest shifts.</summary>
/// <param name="Price">For a minute at the end of the shift.</param>
/// <param name="Stiffness">By how much that price rises with each minute.</param>
/// <param name="Fine">Added for each minute that is more than the grace past the shift.</param>
/// <param name="Least">Added for every minute.</param>
internal readonly record struct Tariff(float Price, float Stiffness, float Fine, float Grace, float Least)
{
    private readonly float perSquare = 0.5f / Stiffness;

    /// <param name="over">The minutes past the shift, which may be negative.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float For(float over)
    {
        var price = float.MaxNative(0, Price + (Stiffness * over));
        return (price * price * perSquare) + (Least * over) + (Fine * float.MaxNative(0, over - Grace));
    }
}
