using System.Runtime.CompilerServices;

namespace PrpUmp.Heuristics.Running;

internal static class Jit
{
    /// <summary>Compiles a method fully at its first call. Waiting for the JIT's later tiers halves the speed of a run's first second.</summary>
    public const MethodImplOptions OptimiseAtOnce = MethodImplOptions.AggressiveOptimization;
}
