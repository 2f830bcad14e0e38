namespace PrpUmp.Heuristics.Running;

internal static class Blend
{
    /// <summary>Unlike <see cref="double.Lerp"/>, this rounds alike on every processor, which a run that repeats needs.</summary>
    public static double Between(double first, double last, double share) => first + ((last - first) * share);
}
