using PrpUmp.Heuristics;
using PrpUmp.Model;
using PrpUmp.Problem;

namespace PrpUmp.Bench;

/// <summary>A built-in solver before its settings are chosen.</summary>
/// <param name="Make">Given each setting's value, and the log of a profile if one is wanted.</param>
internal sealed record SolverKind(string Name, string Summary, Setting[] Tuning, Func<Func<Setting, double>, PhaseLog?, ISolver> Make)
{
    private static readonly GraspSettings Grasp = GraspSettings.Default;
    private static readonly SearchSettings Search = SearchSettings.Default;

    private static readonly Setting StartHeat = new(
        "start-heat",
        Search.StartHeat,
        0.05,
        5,
        "The highest starting temperature, in mean visits' volume."
    );
    private static readonly Setting EndHeat = new("end-heat", Search.EndHeat, 0.001, 0.05, "The last temperature, in mean visits' volume.");
    private static readonly Setting Noise = new(
        "noise",
        Search.Noise,
        0,
        0.5,
        "The mean share by which volumes are misjudged when a route is filled."
    );
    private static readonly Setting TimePrice = new(
        "time-price",
        Search.TimePrice,
        0,
        1,
        "The first price of a minute, as a share of what a mean minute yields."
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
    private static readonly Setting Petal = Setting.Whole("petal", Grasp.Petal, 1, 1000, "The wells in a petal.");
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

    /// <summary>A new solver needs one entry here.</summary>
    public static IReadOnlyList<SolverKind> All { get; } =
    [
        new("search", "Our best heuristic, and the default of solve.", [StartHeat, EndHeat, Noise, TimePrice], MakeSearch),
        Untuned(new ExactSolver(), "Our exact method: an optimum, or at the time limit a plan and a bound."),
        Untuned(FlowSolver.OnScip, "The paper's flow model on SCIP."),
        Untuned(FlowSolver.OnCpSat, "The paper's flow model on CP-SAT."),
        Untuned(new RoutingPeer(), "OR-Tools' routing library, applied one day at a time."),
        .. GraspVariant.All.Select(OfGrasp),
    ];

    public Setting[] Settings => [.. Tuning, Setting.TimeLimit, Setting.Iterations];

    /// <summary>The solver that a text such as <c>g4+pr:alpha=0.5</c> names.</summary>
    /// <exception cref="InputException">No solver has this name, or a setting is wrong.</exception>
    public static NamedSolver Read(string text, PhaseLog? log = null)
    {
        text = text.Trim();
        var name = text.Split(':')[0];
        var kind = All.FirstOrDefault(kind => kind.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"there is no solver \"{name}\"; the solvers are {string.Join(", ", All.Select(kind => kind.Name))}"
            );
        var values = Setting.ReadAll(text, kind.Settings);
        var solver = kind.Make(setting => values.TryGetValue(setting, out var value) ? value : setting.Default!.Value, log);
        return new NamedSolver(kind.Name + text[name.Length..], solver, values);
    }

    private static SolverKind Untuned(ISolver solver, string summary) => new(solver.Name, summary, [], (_, _) => solver);

    private static SearchSolver MakeSearch(Func<Setting, double> value, PhaseLog? log) =>
        new(
            new SearchSettings
            {
                StartHeat = value(StartHeat),
                EndHeat = value(EndHeat),
                Noise = value(Noise),
                TimePrice = value(TimePrice),
            },
            log
        );

    // A variant takes only the settings that it reads, so that none is tuned in vain.
    private static SolverKind OfGrasp(GraspVariant variant)
    {
        Setting[] construction = variant.UsesPetals ? [Petal] : [Alpha, Nominees];
        Setting[] relinking = variant.Relinks ? [Elite] : [];
        var summary =
            $"The paper's GRASP: {(variant.UsesPetals ? "petals" : "nearest insertion")}, "
            + (variant.SearchesDailyFirst ? "daily and then periodic search" : "periodic and then daily search")
            + (variant.Relinks ? ", path relinking." : ".");
        return new SolverKind(variant.Name, summary, [.. construction, .. relinking, FirstWells, Rescheduled, Imposed], (value, log) =>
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
