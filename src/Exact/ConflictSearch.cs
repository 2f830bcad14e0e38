using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Exact;

/// <summary>
/// Narrows down why an instance that is proved infeasible has no plan. It drops rules for as long as the rest can still be
/// proved infeasible, so whatever it names is a true conflict, though in too little time not the smallest.
/// </summary>
internal sealed class ConflictSearch(Instance instance, CancellationToken cancellation)
{
    private const double Seconds = 5;
    private const double SecondsPerProof = 0.5;

    private readonly long started = TimeProvider.System.GetTimestamp();

    public Conflict Run()
    {
        List<int> due = [.. Enumerable.Range(1, instance.Wells.Count).Where(site => instance.Wells[site - 1].DueDay <= instance.Days)];
        if (due.Count == 0 || (!instance.AllowIdle && IsInfeasible([], allowIdle: false)))
            return new(_ => "The wells cannot be shared out so that every vehicle has a route that fits on every day", BusyFleet.Remedy);

        var allowIdle = instance.AllowIdle || IsInfeasible(due, allowIdle: true);

        // The latest due days go first, in blocks that halve.
        due = [.. due.OrderByDescending(site => instance.Wells[site - 1].DueDay)];
        for (var block = (due.Count + 1) / 2; block > 0; block /= 2)
        {
            for (var first = 0; first < due.Count;)
            {
                List<int> rest = [.. due.Take(first), .. due.Skip(first + block)];
                if (rest.Count > 0 && IsInfeasible(rest, allowIdle))
                    due = rest;
                else
                    first += block;
            }
        }

        var last = due.Max(site => instance.Wells[site - 1].DueDay!.Value);
        var names = Conflict.Names(instance, due);
        return new(
            name =>
                (
                    due.Count == 1
                        ? $"Well {names} cannot be visited by {name(last)}"
                        : $"Wells {names} cannot all be visited by their due days, the last of which is {name(last)}"
                ) + (allowIdle ? "" : ", if every vehicle must also visit a well every day"),
            allowIdle ? DueWells.Remedy : $"{DueWells.Remedy} {BusyFleet.Remedy}"
        );
    }

    private bool IsInfeasible(List<int> due, bool allowIdle)
    {
        var seconds = Math.Min(SecondsPerProof, Seconds - TimeProvider.System.GetElapsedTime(started).TotalSeconds);
        if (seconds <= 0 || cancellation.IsCancellationRequested)
            return false;

        // With no volume to gain, the first plan ends the run.
        var kept = due.ToHashSet();
        var wells = instance.Wells.Select((well, i) => well with { Volume = 0, DueDay = kept.Contains(i + 1) ? well.DueDay : null });
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 1 };
        return new ExactSolver().Solve(instance.With(wells: wells, allowIdle: allowIdle), options, cancellation).Plan.Status
            == PlanStatus.Infeasible;
    }
}
