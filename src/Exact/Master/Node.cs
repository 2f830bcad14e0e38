using System.Collections.Immutable;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Trees;

namespace PrpUmp.Exact.Master;

/// <summary>How many visits a window may hold.</summary>
internal readonly record struct VisitRange(double Least, double Most);

/// <summary>A part of the branching tree: the plans that obey its decisions.</summary>
/// <param name="ClosedLegs">By day.</param>
/// <param name="Bound">None of those plans collects more.</param>
internal sealed record Node(
    ImmutableDictionary<Window, VisitRange> Visits,
    ImmutableDictionary<int, ImmutableHashSet<int>> ClosedLegs,
    double Bound
) : INode
{
    /// <summary>With no decision at all, not even the due days.</summary>
    public static Node Free { get; } = new([], [], double.PositiveInfinity);

    /// <summary>Whether it holds every plan.</summary>
    public bool IsRoot { get; init; }

    /// <summary>The splits since the root, or since its routes were first listed.</summary>
    public int Depth { get; init; }

    /// <summary>Whether it holds each of its plans with the days in reverse order too. A child then needs only one of each such pair.</summary>
    public bool IsReversible { get; init; }

    /// <summary>Days with time to spare, on which its relaxation may visit any wells without a route. They are neither priced nor listed.</summary>
    public ImmutableHashSet<int> SpareDays { get; init; } = [];

    /// <summary>Null until its routes are few enough to list.</summary>
    public RouteList? Routes { get; init; }

    /// <summary>The best whole relaxation that it has had, which has been offered as a plan.</summary>
    public double WholeValue { get; init; } = double.NegativeInfinity;

    /// <summary>A due day is a decision that the instance has already made.</summary>
    public static Node Root(ExactRules rules) =>
        rules
            .DueWindows()
            .Aggregate(Free with { IsRoot = true, IsReversible = rules.IsReversible }, (node, window) => node.AtLeast(window, 1));

    public Node AtLeast(Window window, double visits) =>
        this with
        {
            Visits = Visits.SetItem(window, RangeOf(window) with { Least = visits }),
        };

    public Node AtMost(Window window, double visits) =>
        this with
        {
            Visits = Visits.SetItem(window, RangeOf(window) with { Most = visits }),
        };

    public Node Closing(int day, IEnumerable<int> legs) =>
        this with
        {
            ClosedLegs = ClosedLegs.SetItem(day, ClosedLegs.GetValueOrDefault(day, []).Union(legs)),
            IsReversible = false,
        };

    public VisitRange RangeOf(Window window) =>
        Visits.GetValueOrDefault(window, new VisitRange(double.NegativeInfinity, double.PositiveInfinity));
}
