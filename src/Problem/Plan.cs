using System.Collections.ObjectModel;

namespace PrpUmp.Problem;

public enum PlanStatus
{
    /// <summary>No plan was found and nothing was proved.</summary>
    Unknown,

    /// <summary>A valid plan that may not be the best.</summary>
    Feasible,

    /// <summary>A valid plan, proved to be the best.</summary>
    Optimal,

    /// <summary>It is proved that no plan exists.</summary>
    Infeasible,
}

/// <summary>The wells one vehicle visits on one day, by id and in order. Vehicles count from 1.</summary>
public sealed record Route(int Vehicle, IReadOnlyList<string> Wells)
{
    /// <summary>Travel plus service; absent when another program's plan does not state it.</summary>
    public double? Minutes { get; init; }
}

/// <summary>The routes of one day. Days count from 1.</summary>
public sealed record PlanDay(int Day, IReadOnlyList<Route> Routes);

/// <summary>A solver's answer, as in the plan file. <see cref="Days"/> is empty when there is no plan.</summary>
public sealed record Plan(IReadOnlyList<PlanDay> Days)
{
    /// <summary>The instance's name.</summary>
    public string? Instance { get; init; }

    public string? Solver { get; init; }

    public long? Seed { get; init; }

    public PlanStatus Status { get; init; } = PlanStatus.Feasible;

    public double? Volume { get; init; }

    /// <summary>What the best plan has most of. Without economics and end values, it is the volume.</summary>
    public double? Value => StatedValue ?? Volume;

    /// <summary>Only a plan for an instance of the third version states its value.</summary>
    internal double? StatedValue { get; init; }

    /// <summary>A proved bound on the best value.</summary>
    public double? UpperBound { get; init; }

    /// <summary>Wall time from the loaded instance to the result.</summary>
    public double? Seconds { get; init; }

    /// <summary>The most that the plan can be short of the optimum, as a fraction of a positive bound, and else as a difference.</summary>
    public double? Gap => (UpperBound - Value) / (UpperBound > 0 ? UpperBound : 1);

    /// <summary>As year-month-day, in a plan's folder. It ties the plan to the week.json beside it.</summary>
    internal string? DateOfDayOne { get; init; }

    /// <summary>Whether the status and the bound are a run's own for these very routes, and not a file's claim.</summary>
    internal bool IsFromSolver => Days is SolvedDays;
}

/// <summary>The days of a plan as a run returned them. The type is the mark, so that it plays no part in a plan's equality.</summary>
internal sealed class SolvedDays(PlanDay[] days) : ReadOnlyCollection<PlanDay>(days);
