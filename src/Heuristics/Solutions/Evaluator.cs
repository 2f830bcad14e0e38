using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>
/// What routes cost, which joins their minutes to the worth of the wells' steps. Shifts are hard, or else soft: a route may then run
/// over, under an augmented Lagrangian penalty whose multiplier rises until the route just fits.
/// </summary>
internal sealed class Evaluator
{
    private readonly Solution plan;
    private readonly double[] multipliers;

    // What it costs that a route is not empty. Where idling is forbidden, that is a reward.
    private readonly double perRoute;

    // The penalty for some minutes over: max(0, multiplier + stiffness × over)² ÷ (2 × stiffness), and a fine for each past the kink.
    private double stiffness = 1;
    private double perSquare;
    private double kink;
    private double fine = double.MaxValue;

    // By how much a multiplier changes in a turn, for each mean visit of overtime.
    private double step;

    public Evaluator(Solution plan)
    {
        this.plan = plan;
        var field = plan.Field;
        multipliers = new double[plan.Routes.Length];
        PerMinute = field.Instance.Economics.PerMinute;
        perRoute = field.Instance.Economics.PerRoute - (field.Instance.AllowIdle ? 0 : field.Penalty);
        Rescale();
    }

    public MeanVisit Visit { get; set; }

    /// <summary>The cost of a minute in the plan's value.</summary>
    public double PerMinute { get; set; }

    /// <summary>Whether a route can cost more than its visits gain.</summary>
    public bool HasCosts => perRoute > 0 || PerMinute > 0;

    public bool IsSoft => perSquare > 0;

    /// <summary>The minutes by which a route may run over.</summary>
    public double Grace { get; private set; }

    /// <summary>
    /// Of the plan as of its last commit, less that of the empty plan. Missed visits and idle vehicles count, but overtime does not.
    /// </summary>
    public double Value => plan.Calendar.Worth - (PerMinute * plan.Minutes) - (perRoute * plan.BusyRoutes);

    /// <summary>Takes the scale of all penalties from the plan as it stands, and makes shifts hard.</summary>
    public void Rescale()
    {
        Visit = MeanVisit.Of(plan);
        Array.Fill(multipliers, Math.Max(0, (Tuning.FirstMultiplier * Visit.WorthOfMinute) - PerMinute));
        Harden();
    }

    /// <param name="firmness">By how much the price of a minute rises with each mean visit of overtime, in what a mean minute yields.</param>
    /// <param name="isUrgent">Whether the multipliers must rise quickly, as visits that cannot be dropped outbid any usual price.</param>
    /// <param name="squeeze">Above 0, every minute of overtime is fined; at 1, most heavily.</param>
    public void Soften(double firmness, bool isUrgent = false, double squeeze = 0)
    {
        stiffness = firmness * Visit.WorthOfMinute / Visit.Minutes;
        perSquare = 0.5 / stiffness;
        step = (isUrgent ? Tuning.SqueezingStep : Tuning.MultiplierStep) * Visit.WorthOfMinute;
        Grace = Tuning.Grace * Visit.Minutes;
        kink = squeeze > 0 ? 0 : Grace;
        fine = (squeeze > 0 ? squeeze * Tuning.SqueezingFine : Tuning.Fine) * Visit.WorthOfMinute;
    }

    public void Harden() => (perSquare, Grace, kink, step, fine) = (0, 0, 0, 0, plan.Field.Penalty / Route.Rounding / Visit.Minutes);

    /// <summary>A step of the method of multipliers, for a route that has its turn. Under hard shifts it does nothing.</summary>
    public void Adapt(Route route) =>
        multipliers[route.Index] = Math.Max(0, multipliers[route.Index] + (step * (Tuning.Margin - (route.Slack / Visit.Minutes))));

    /// <summary>What a minute at the end of the route's shift costs, as soft shifts have shown it.</summary>
    public double PriceOf(Route route) => PerMinute + multipliers[route.Index];

    /// <summary>What the route would cost more with some minutes more. They may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Charge(Route route, double minutes) => Cost(route, route.Minutes + minutes) - Cost(route, route.Minutes);

    /// <summary>The same for a change that may empty the route, or give it its first well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Charge(Route route, double minutes, int visits) =>
        Charge(route, minutes) + (route.Count == 0 ? (visits > 0 ? perRoute : 0) : route.Count + visits == 0 ? -perRoute : 0);

    /// <summary>What the changes since the last commit have gained, with every penalty.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public double Gained()
    {
        var gained = plan.WorthGained;
        foreach (var route in plan.Changed)
        {
            gained -= Cost(route, route.Minutes) - Cost(route, route.Saved.Minutes);
            gained -= perRoute * (Math.Sign(route.Count) - Math.Sign(route.Saved.Count));
        }

        return gained;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(Route route, double minutes)
    {
        var over = minutes - route.Limit;
        var price = double.MaxNative(0, multipliers[route.Index] + (stiffness * over));
        return (PerMinute * over) + (price * price * perSquare) + (fine * double.MaxNative(0, over - kink));
    }
}
