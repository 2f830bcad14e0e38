using PrpUmp.Heuristics.Grasp;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Search;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Heuristics;

/// <summary>The heuristics by name, with the settings that each takes.</summary>
internal static class HeuristicKinds
{
    private static readonly GraspSettings Grasp = GraspSettings.Default;
    private static readonly SearchSettings Search = SearchSettings.Default;

    private static readonly Setting StartHeat = new(
        "start-heat",
        Search.StartHeat,
        0.05,
        5,
        "The highest starting temperature, as a multiple of the worth of a mean visit."
    );
    private static readonly Setting EndHeat = new(
        "end-heat",
        Search.EndHeat,
        0.001,
        0.05,
        "The last temperature, as a multiple of the worth of a mean visit."
    );
    private static readonly Setting Noise = new(
        "noise",
        Search.Noise,
        0,
        0.5,
        "The mean share by which volumes are misjudged when a route is filled."
    );
    private static readonly Setting Alpha = new(
        "alpha",
        Grasp.Alpha,
        0,
        1,
        "The paper's α: 0 inserts the best nominee, and 1 draws among them all."
    );
    private static readonly Setting Nominees = Setting.Whole(
        "nominees",
        Grasp.Nominees,
        1,
        1000,
        "The paper's k: the candidates that each well on a route puts forward."
    );
    private static readonly Setting Petal = Setting.Whole(
        "petal",
        Grasp.Petal,
        1,
        1000,
        "The wells in a petal: those nearest to the way home, among which the next is drawn."
    );
    private static readonly Setting Elite = Setting.Whole("elite", Grasp.Elite, 1, 100, "The plans in the elite set.");
    private static readonly Setting FirstWells = Setting.Whole(
        "first-wells",
        Grasp.FirstWells,
        1,
        1000,
        "The wells among which a route's first is drawn."
    );
    private static readonly Setting Rescheduled = Setting.Whole(
        "rescheduled",
        Grasp.Rescheduled,
        1,
        1000,
        "The wells that periodic search gives new days, for each vehicle."
    );
    private static readonly Setting Imposed = Setting.Whole(
        "imposed",
        Grasp.Imposed,
        0,
        1000,
        "How many of those then get their most frequent schedule outright."
    );

    /// <param name="log">Given only for a profile.</param>
    public static SolverKind[] All(PhaseLog? log = null) => [OfSearch(log), .. GraspVariant.All.Select(variant => OfGrasp(variant, log))];

    private static SolverKind OfSearch(PhaseLog? log) =>
        new("search", "Our best heuristic, and the default of solve.", [StartHeat, EndHeat, Noise], value =>
            new SearchSolver(
                new SearchSettings
                {
                    StartHeat = value(StartHeat),
                    EndHeat = value(EndHeat),
                    Noise = value(Noise),
                },
                log
            )
        );

    // A variant takes only the settings that it reads, so that none is tuned in vain.
    private static SolverKind OfGrasp(GraspVariant variant, PhaseLog? log)
    {
        Setting[] construction = variant.UsesPetals ? [Petal] : [Alpha, Nominees];
        Setting[] relinking = variant.Relinks ? [Elite] : [];
        var summary =
            $"The paper's GRASP: {(variant.UsesPetals ? "routes grown by petals" : "routes grown by nearest insertion")}, "
            + (variant.SearchesDailyFirst ? "daily and then periodic search" : "periodic and then daily search")
            + (variant.Relinks ? ", path relinking." : ".");
        return new SolverKind(variant.Name, summary, [.. construction, .. relinking, FirstWells, Rescheduled, Imposed], value =>
            new GraspSolver(
                variant,
                new GraspSettings
                {
                    Alpha = value(Alpha),
                    Nominees = (int)value(Nominees),
                    Petal = (int)value(Petal),
                    Elite = (int)value(Elite),
                    FirstWells = (int)value(FirstWells),
                    Rescheduled = (int)value(Rescheduled),
                    Imposed = (int)value(Imposed),
                },
                log
            )
        );
    }
}
