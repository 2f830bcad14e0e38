using System.Diagnostics;

namespace PrpUmp.Heuristics.Running;

/// <summary>One phase's totals. <see cref="Gained"/> is the net change it made to the working plan's volume.</summary>
internal sealed record Phase(string Name)
{
    public long Ticks { get; set; }

    public long Calls { get; set; }

    public long Tried { get; set; }

    public double Gained { get; set; }
}

/// <summary>Where a run on one thread spends its time. A solver holds null in its place unless it is being profiled.</summary>
internal sealed class PhaseLog
{
    private readonly OrderedDictionary<string, Phase> phases = [];
    private long since;

    public IReadOnlyList<Phase> Phases => phases.Values;

    public void Start() => since = Stopwatch.GetTimestamp();

    /// <summary>Charges a phase with the time since the last call.</summary>
    public void Lap(string name, long tried, double gained)
    {
        var now = Stopwatch.GetTimestamp();
        if (!phases.TryGetValue(name, out var phase))
            phases[name] = phase = new Phase(name);
        phase.Ticks = phase.Ticks + now - since;
        phase.Calls = phase.Calls + 1;
        phase.Tried = phase.Tried + tried;
        phase.Gained = phase.Gained + gained;
        since = now;
    }
}
