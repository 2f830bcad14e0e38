using Memory = System.Runtime.Intrinsics.Vector256<ulong>;

namespace PrpUmp.Exact.Pricing;

/// <summary>The start of a walk. It fills one cache line.</summary>
/// <param name="Owes">The tolls that the next of their wells makes it pay.</param>
/// <param name="Minutes">Until the middle of the service at its node.</param>
/// <param name="Parent">The place of the label that it extends.</param>
internal readonly record struct Label(Memory Remembers, ulong Owes, double Minutes, double Earned, int Parent, short Node, short Stops);

/// <summary>A label that is yet to be made, as most turn out to be beaten.</summary>
internal readonly record struct Arrival(int Parent, int Node, double Earned);
