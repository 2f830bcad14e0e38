using System.Runtime.CompilerServices;

namespace PrpUmp.Exact.Walks;

/// <summary>The least and the most minutes that a route can take, given its steps.</summary>
internal readonly record struct Duration(double Least, double Most);

/// <summary>What a minute is worth to a walk. Under any rates, a route that fits earns at least its prizes.</summary>
/// <param name="Charge">A walk pays this for its true minutes, and gets it back for the most that its steps and its shift allow.</param>
/// <param name="Poor">Wells that yield no more for a minute of service are left out. A walk with time for one gets this for that time.</param>
internal readonly record struct Rates(double Charge, double Poor)
{
    /// <param name="leastService">Of any well that may be left out and has a prize.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Refund(double shift, Duration duration, double leastService)
    {
        var most = double.MinNative(shift, duration.Most);
        return shift - duration.Least < leastService
            ? Charge * most
            : (Poor * shift) + ((Charge - Poor) * (Charge > Poor ? most : duration.Least));
    }
}
