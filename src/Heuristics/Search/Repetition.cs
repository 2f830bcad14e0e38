using PrpUmp.Problem;
using PrpUmp.Problem.Solving;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// A periodic start for a long horizon: a plan of one period, laid end to end. A short plan is far easier to get right, so this wins
/// where most wells share one rhythm. It is tried in each epoch, unless it loses a fair trial.
/// </summary>
internal sealed class Repetition(SolverRun run, Incumbent best, ISolver search)
{
    /// <summary>The iterations for each visit of a period after which a loss counts.</summary>
    private const double FairTrial = 5;

    private readonly Instance instance = run.Instance;
    private Plan? period;
    private bool hasLost;
    private bool hasWon;

    public void Try(Allowance epoch)
    {
        if (hasLost || !best.IsValid || best.Visits == 0 || epoch.IsOver)
            return;

        var refills = best.Routes.SelectMany(route => route).CountBy(site => instance.Wells[site - 1].RefillDays);
        var days = period?.Days.Count ?? refills.MaxBy(same => same.Value).Key + 1L;
        hasLost = days * Tuning.FewestPeriods > instance.Days || instance.Wells.Any(well => well.Fill.Count > 0);
        if (hasLost)
            return;

        var laid = LayOut(Solve((int)days, epoch));
        var before = run.BestSum!.Value;
        if (laid is not null && SiteRoutes.AreValid(instance, laid))
            run.Offer(laid);
        if (run.BestSum > before)
            best.Routes = laid!;
        else
            hasLost = !hasWon && epoch.Spent > FairTrial * best.Visits * days / instance.Days;
        hasWon |= run.BestSum > before;
    }

    private int[][]? Solve(int days, Allowance epoch)
    {
        var wells = instance.Wells.Select(well => new Well(well.Id, well.Volume, well.Service, well.RefillDays) { Position = well.Position });
        var first = instance.With(instance.ShiftRows()[..days], wells);
        var part = epoch.Part(Tuning.PeriodShare);
        var options = new SolveOptions
        {
            Iterations = double.IsFinite(part.Iterations) ? (long)Math.Min(part.Iterations * run.Options.Threads, long.MaxValue / 2) : null,
            TimeLimit = double.IsFinite(part.Until) ? TimeSpan.FromSeconds(Math.Max(1e-3, part.Until - run.Seconds)) : null,
            Target = double.MaxValue,
            Start = period,
            Seed = run.Options.Seed + run.Iterations,
            Threads = run.Options.Threads,
            Clock = run.Options.Clock,
        };
        var stage = run.Beside(first, options);
        search.Run(stage);
        run.CountIterations(stage.Iterations);
        epoch.Spent += stage.Iterations / run.Options.Threads;
        period = stage.Finish(search.Name).Plan is { Volume: not null } found ? found : null;
        return stage.BestRoutes;
    }

    /// <summary>Leaves out each visit for which its well is not ready, and the last ones of a route that is then too long.</summary>
    private int[][]? LayOut(int[][]? routes)
    {
        if (routes is null)
            return null;

        long[] ready = [0, .. instance.Wells.Select(well => well.ReadyDay)];
        var laid = new int[instance.Days * instance.Vehicles][];
        for (var route = 0; route < laid.Length; route++)
        {
            var (day, shift) = (1 + (route / instance.Vehicles), instance.ShiftOfRoute(route));
            bool IsReady(int site) => ready[site] <= day && !instance.Wells[site - 1].IsClosedOn(day);
            List<int> sites = shift > 0 ? [.. routes[route % routes.Length].Where(IsReady)] : [];
            while (Checker.RouteMinutes(instance, sites) > shift + Instance.ShiftTolerance)
                sites.RemoveAt(sites.Count - 1);
            sites.ForEach(site => ready[site] = day + 1L + instance.Wells[site - 1].RefillDays);
            laid[route] = [.. sites];
        }

        return laid;
    }
}
