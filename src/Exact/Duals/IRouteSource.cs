using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Duals;

/// <summary>How nearly a walk must be a route.</summary>
internal enum Rigour
{
    /// <summary>It fits its shift in whole steps.</summary>
    Steps,

    /// <summary>It fits in exact time.</summary>
    Minutes,

    /// <summary>It also visits no well twice.</summary>
    Routes,
}

/// <summary>One step of the search for prizes. Later ones are finer and dearer.</summary>
/// <param name="Temperature">The width of the soft maximum, as a share of the prize of a mean visit.</param>
/// <param name="Memory">The most wells that a walk remembers at one well.</param>
/// <param name="Fineness">Multiplies the steps of a walk's clock.</param>
/// <param name="IsTied">Whether the days share their prizes.</param>
internal readonly record struct Stage(double Temperature, int Memory, int Fineness, bool IsTied, int Rounds, Rigour Rigour = Rigour.Steps);

/// <summary>A route or walk that the prizes favour, with the number of vehicles of one shift on it.</summary>
internal readonly record struct Use(int[] Wells, double Shift, double Vehicles);

/// <summary>What pricing is asked for one tie.</summary>
/// <param name="Pools">By shift of the tie's fleet.</param>
/// <param name="NeedsBound">Whether a bound is wanted even if it takes much longer.</param>
internal sealed record Request(
    Tie Tie,
    double[] Prize,
    RoutePool[] Pools,
    double Temperature,
    bool NeedsBound,
    Rng Rng,
    Func<bool> ShouldStop
);

/// <summary>What pricing gives for one shift.</summary>
/// <param name="Most">No route earns more; infinity if nothing was proved.</param>
internal sealed record Answer(double Most, List<int[]> Routes);

/// <summary>A way to price: to find routes that earn much at given prizes, and to bound what any earns.</summary>
internal interface IRouteSource
{
    /// <summary>The wells whose prizes count. Any other is paid its volume.</summary>
    int[] Wells { get; }

    /// <summary>Whether it has mostly failed to meet this stage's rigour. It will then ask less of itself in the next.</summary>
    bool IsOvertaxed => false;

    /// <summary>Gets ready for a stage.</summary>
    /// <param name="used">The routes that the prizes so far favour.</param>
    /// <param name="earningsPerMinute">What the best routes earn for a minute of their shift.</param>
    /// <returns>False if it cannot price this field.</returns>
    bool Begin(Stage stage, List<Use> used, double earningsPerMinute);

    /// <summary>A route or walk as a candidate for a shift; null if this stage does not allow it there.</summary>
    Candidate? Admit(int[] wells, double shift);

    /// <returns>An answer for each shift of the tie's fleet.</returns>
    Answer[] Price(int thread, Request request);
}
