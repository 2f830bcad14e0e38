using PrpUmp.Bench.Runs;
using PrpUmp.Bench.Statistics;
using PrpUmp.Heuristics.Plans;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Reports.Sections;

/// <summary>What a comparison shows, in sentences. Each is written only if the data bear it out.</summary>
internal sealed class Findings(Comparison comparison)
{
    /// <summary>Running times that differ by this factor are unequal effort.</summary>
    private const double UnequalEffort = 1.5;

    private IReadOnlyList<string> Ranked => comparison.Solvers;

    private List<string> Leaders => [.. Ranked.Where(solver => comparison.MeanGap(solver) == comparison.MeanGap(Ranked[0]))];

    /// <summary>What a gap is measured against, as in "the best known value".</summary>
    public static string Against(IEnumerable<Yardstick> instances)
    {
        static string Phrase(Yardstick on) =>
            on switch
            {
                { IsOptimum: true, Bound.Source: Bound.ProvedHere } => "the optimum proved here",
                { IsOptimum: true } => "the shipped optimum",
                { MeetsBound: true, Bound.Source: Bound.Supplied } => "a supplied bound that the best value meets",
                { Known: not null, BeatsKnown: false } => "the best known value",
                _ => "the best value found here",
            };

        var kinds = instances.Where(on => on.HasPlan).CountBy(Phrase).OrderByDescending(kind => kind.Value).ToList();
        return kinds is [var only]
            ? only.Key
            : string.Join(" or ", kinds.Select(kind => $"{kind.Key} ({Count(kind.Value, "instance")})"));
    }

    /// <summary>Who ran on what, how often, and with which budget.</summary>
    public string SetUp()
    {
        var runs = comparison.Runs;
        var repeats = runs.CountBy(run => (run.Instance, run.Solver)).Select(cell => cell.Value).ToList();
        var solvers = comparison.Solvers.Order(StringComparer.Ordinal).ToList();
        var times = $"{(repeats.Min() < repeats.Max() ? $"{repeats.Min()} to " : "")}{Count(repeats.Max(), "run")}";
        var budgets = runs.GroupBy(run => Budget(run.Settings), run => run.Solver).ToList();
        var instances = Count(runs.DistinctBy(run => run.Instance).Count(), "instance");
        return $"This report {(solvers.Count == 1 ? "measures" : "compares")} {List(solvers)} on {instances}, "
            + $"with {times} {(solvers.Count == 1 ? "" : "of each solver ")}on each. "
            + (
                budgets is [var one]
                    ? $"Every run had {one.Key}"
                    : $"The budgets differ: {string.Join("; ", budgets.Select(same => $"{List(same.Distinct())} had {same.Key}"))}"
            )
            + $", on {Count(runs[0].Settings.Threads, "thread")}"
            + (runs.Any(run => run.Settings.Target is not null) ? ", and a run ended early if it reached its target." : ".");
    }

    public IEnumerable<string> Sentences()
    {
        if (comparison.HasPlans)
            return [GapDefinition(), .. Lead(), .. Tests(), .. Arrivals(), .. Scope()];
        return
        [
            comparison.Unfinished.Count > 0
                ? "No instance has both a plan and runs of every solver, so there is nothing to compare."
                : "No run has a plan, so there is nothing to compare.",
        ];
    }

    private static string Budget(RunSettings settings) =>
        (settings.TimeLimit, settings.Iterations) switch
        {
            (null, null) => "no limit but the solver's own stop rule",
            ({ } seconds, null) => Invariant($"a time limit of {seconds} s"),
            (null, { } iterations) => Count(iterations, "iteration"),
            ({ } seconds, { } iterations) => Invariant($"{Count(iterations, "iteration")} within a time limit of {seconds} s"),
        };

    private string GapDefinition() =>
        $"A plan's gap is how far its value falls short of {Against(comparison.Instances)}"
        + (
            Ranked.SelectMany(comparison.RunsOf).Any(each => each.On.For(each.Run) != each.On)
                ? ", or of its run's target where that is lower."
                : "."
        );

    private IEnumerable<string> Arrivals()
    {
        var aimed = comparison
            .Runs.Where(run => run.Settings.Target is not null)
            .ToLookup(run => run.Solver, run => run.SecondsTo(run.Settings.Target!.Value));
        static string Arrived(IGrouping<string, double?> times) =>
            $"{times.Count(time => time is not null)} of {times.Count()} for {times.Key}"
            + (Means.OfAll(times) is { } mean ? $" (after {Duration(mean)} on average)" : "");
        if (aimed.Count > 0)
            yield return $"The runs that reached their target were {List(aimed.Select(Arrived))}.";
    }

    private IEnumerable<string> Lead()
    {
        var leaders = Leaders;
        var gap = comparison.MeanGap(Ranked[0]);
        if (Ranked.Count == 1)
            return [$"{Ranked[0]} has a mean gap of {Percent(gap)}."];
        if (leaders.Count == Ranked.Count)
            return [$"{List(leaders)} have the same mean gap, {Percent(gap)}.", .. Effort()];

        var next = Ranked[leaders.Count];
        var (first, second) = Percents(gap, comparison.MeanGap(next));
        var quickest = leaders.MinBy(comparison.MeanSeconds)!;
        var cost = Ratio(quickest, next) is >= UnequalEffort and var ratio
            ? $", but on {Times(ratio)} times the running time of {next}, which is next with {second}"
            : $"; next is {next} with {second}";
        return [$"{List(leaders)} {(leaders.Count == 1 ? "has" : "have")} the smallest mean gap, {first}{cost}.", .. Effort()];
    }

    private double? Ratio(string one, string other) =>
        comparison.MeanSeconds(other) > 0 ? comparison.MeanSeconds(one) / comparison.MeanSeconds(other) : null;

    private IEnumerable<string> Effort()
    {
        var byTime = Ranked.Where(solver => comparison.MeanSeconds(solver) is not null).OrderByDescending(comparison.MeanSeconds).ToList();
        if (byTime.Count < Ranked.Count)
            yield return $"Runs without a plan leave {List(Ranked.Except(byTime))} with no mean time, so effort may have been unequal.";
        if (byTime.Count == 0 || !(Ratio(byTime[0], byTime[^1]) >= UnequalEffort))
            yield break;

        var times = List(byTime.Select(solver => $"{Duration(comparison.MeanSeconds(solver)!.Value)} for {solver}"));
        var settings = Ranked
            .SelectMany(comparison.RunsOf)
            .Select(each => (each.Run.Settings.TimeLimit, each.Run.Settings.Iterations))
            .Distinct()
            .ToList();
        yield return settings is [(not null, null)]
            ? $"The limit was the same for all, but the time used was not: a mean run took {times}."
            : $"Effort was unequal, so this does not show which is best at equal time: a mean run took {times}.";
    }

    // The tests are read from the side of the first leader, and say so if they point the other way.
    private IEnumerable<string> Tests()
    {
        if (Ranked.Count < 2)
            yield break;

        var leader = Ranked[0];
        var pairs = comparison.Pairs();
        var ranks = comparison.Friedman().MeanRanks;
        var ahead = new List<string>();
        var undecided = new List<string>();
        var disagreements = new List<string>();
        foreach (var (i, rival) in Ranked.Index().Skip(1))
        {
            var test = pairs.Single(pair => pair.IsOf(leader, rival));
            var (wins, losses) = (test.WinsOf(leader), test.WinsOf(rival));
            var isLevel = Leaders.Contains(rival);
            if (losses > wins || test.Favoured == rival || ranks[i] < ranks[0])
            {
                var opening = isLevel ? "The means are level, but the ranks are not" : "Means and ranks disagree";
                var rank = ranks[i] < ranks[0] ? ", and has the better mean rank" : "";
                var verdict = test.IsSignificant
                    ? $"the test favours {test.Favoured} at the 5 % level"
                    : "the difference is not significant";
                disagreements.Add(
                    $"{opening}: {rival} beats {leader} on {Count(losses, "instance")} and loses on {wins}{rank}; {verdict}."
                );
            }
            else if (test.IsSignificant || !isLevel)
            {
                (test.IsSignificant ? ahead : undecided).Add(rival);
            }
        }

        if (ahead.Count > 0)
            yield return $"By Wilcoxon's test over the instances, the lead of {leader} over {List(ahead)} is significant at the 5 % level.";
        if (undecided.Count > 0)
            yield return $"The lead of {leader} over {List(undecided)} is not significant{HowUndecided(pairs.Count)}.";
        foreach (var sentence in disagreements)
            yield return sentence;
    }

    private string HowUndecided(int pairs) =>
        RankTests.CanDecide(comparison.Instances.Count, pairs)
            ? " at the 5 % level"
            : $", and with {Count(comparison.Instances.Count, "instance")}{(pairs > 1 ? $" and a correction for {pairs} pairs of solvers" : "")} it could not be";

    private IEnumerable<string> Scope()
    {
        var aims = Ranked.SelectMany(comparison.RunsOf).Select(each => each.On.For(each.Run)).Where(on => on.HasPlan && on.HasNoShares);
        if (aims.Select(on => on.Instance.Name).Distinct().ToList() is [_, ..] unshared)
            yield return $"On {List(unshared, 5)} the value to reach is not positive, so the table of gaps gives differences, "
                + "and the means take each as a share of the span down to the lowest value that a plan could have.";
        if (comparison.Unfinished.Count > 0)
            yield return $"The means leave out {List(comparison.Unfinished, 5)}, which not every solver has run.";
        if (comparison.Instances.Where(on => !on.HasPlan).Select(on => on.Instance.Name).ToList() is [_, ..] unplanned)
            yield return $"No plan is known on {List(unplanned, 5)}, so every solver has a gap of 100 % there.";
    }
}
