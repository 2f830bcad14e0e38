using System.Reflection;
using System.Runtime.CompilerServices;

namespace PrpUmp.Heuristics.Running;

internal static class Jit
{
    /// <summary>
    /// Compiles a method fully at its first call. Waiting for the JIT's later tiers halves the speed of a run's first second.
    /// </summary>
    public const MethodImplOptions OptimiseAtOnce = MethodImplOptions.AggressiveOptimization;

    private const BindingFlags Own =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>Compiles the namespaces of some types of this assembly, in their order.</summary>
    public static void Compile(params Type[] samples)
    {
        var types = typeof(Jit).Assembly.GetTypes().Where(type => !type.ContainsGenericParameters).ToLookup(type => type.Namespace);
        var methods = samples
            .SelectMany(sample => types[sample.Namespace])
            .SelectMany(type => type.GetMethods(Own).Concat<MethodBase>(type.GetConstructors(Own)))
            .Where(method => !method.IsAbstract && !method.ContainsGenericParameters);

        // The hot methods take longest, so another thread that needs them is spared those first.
        foreach (var method in methods.OrderByDescending(IsOptimisedAtOnce))
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
    }

    private static bool IsOptimisedAtOnce(MethodBase method) =>
        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization);
}
