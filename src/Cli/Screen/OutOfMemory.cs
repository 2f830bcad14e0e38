namespace PrpUmp.Cli.Screen;

/// <summary>Running out of memory, as a fault that a user can act on.</summary>
internal static class OutOfMemory
{
    public static string Advice =>
        Invariant($"out of memory, with {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MB available to this process; ")
        + "give it more, or use fewer --threads or a smaller instance";

    /// <summary>The runtime wraps the fault if it strikes in a parallel loop or while a type is being set up.</summary>
    public static bool Caused(Exception? fault) =>
        fault is OutOfMemoryException || (fault is not null && Caused(fault.InnerException));
}
