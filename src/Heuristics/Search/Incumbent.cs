using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// The best plan of the whole instance. Its routes fit, but it may lack visits that wells must get, and then the run is not told of it.
/// </summary>
internal sealed class Incumbent
{
    private readonly SolverRun run;
    private readonly bool hasDuties;
    private readonly double? bound;

    public Incumbent(SolverRun run)
    {
        this.run = run;
        var instance = run.Instance;
        Routes = run.BestRoutes is { } start ? [.. start] : [.. Enumerable.Repeat(Array.Empty<int>(), instance.Days * instance.Vehicles)];
        hasDuties = !instance.AllowIdle || instance.Wells.Any(well => well.DueDay is not null || well.LongestGap is not null || well.Pins.Count > 0);
        bound = instance.HasValueRules ? null : MostVolume(instance);
        IsValid = run.BestRoutes is not null;
    }

    /// <summary>The sites of each route, by day and then vehicle. A route's list is replaced, and never changed.</summary>
    public int[][] Routes { get; set; }

    public bool IsValid { get; private set; }

    public int Visits => Routes.Sum(route => route.Length);

    /// <summary>The gain that would reach the run's target or prove the plan optimal.</summary>
    public double Shortfall => IsValid && new[] { run.Options.Target, bound }.Min() - run.BestSum is { } lacking ? lacking : double.PositiveInfinity;

    /// <param name="winsTies">Whether it replaces a plan of the same value, as one with less driving does.</param>
    public void Offer(bool winsTies = false)
    {
        var seconds = run.Seconds;
        IsValid = !hasDuties || SiteRoutes.AreValid(run.Instance, Routes);
        if (IsValid)
            run.Offer(Routes, seconds, winsTies);
        if (IsValid && bound is { } most && Volumes.Reaches(run.BestSum!.Value, most))
            run.OfferBound(most);
    }

    /// <summary>The wells whose due day it misses.</summary>
    public int[] LateWells()
    {
        var instance = run.Instance;
        var timely = Routes.SelectMany((route, i) => route.Where(site => 1 + (i / instance.Vehicles) <= instance.Wells[site - 1].DueDay));
        return [.. Enumerable.Range(1, instance.Wells.Count).Where(site => instance.Wells[site - 1].DueDay <= instance.Days).Except(timely)];
    }

    /// <summary>No plan collects more than one that visits each well as early and as often as it can.</summary>
    private static double MostVolume(Instance instance)
    {
        var isWorked = new bool[instance.Days + 1];
        for (var day = 1; day <= instance.Days; day++)
            isWorked[day] = instance.WorkingOn(day) > 0;

        var volume = 0.0;
        foreach (var well in instance.Wells)
        {
            for (var day = well.ReadyDay; day <= instance.Days; day++)
            {
                if (isWorked[day] && !well.IsClosedOn((int)day))
                    (volume, day) = (volume + well.Volume, day + well.RefillDays);
            }
        }

        return volume;
    }
}
