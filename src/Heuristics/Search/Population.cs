using PrpUmp.Heuristics.Crossing;
using PrpUmp.Heuristics.Solutions;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// A memetic algorithm for a field of one day, where annealing is slow to move a long route to other ground. In each generation every
/// plan may give way to its child with another, and the worst leave as the allowance runs out. The best is annealed in the end.
/// </summary>
internal sealed class Population(Annealer annealer, Rng rng)
{
    private const int FewestMembers = 4;

    /// <summary>It ends early after this many generations in a row with no better child.</summary>
    private const int BarrenGenerations = 4;

    // What building a founder counts for, in iterations for each visit; and what a crossing does, in iterations.
    private const double FounderWork = 0.1;
    private const int CrossingWork = 3;

    private readonly Solution plan = annealer.Plan;
    private readonly Crossover crossover = new(annealer.Plan, annealer.Evaluator, rng);
    private readonly SavedPlan best = new(annealer.Plan.Field);
    private readonly List<SavedPlan> members = [];

    // How many times the least effort a founder and a child get. It grows once the population is full.
    private double effort;

    /// <summary>Starts from the annealer's best plan, and leaves its own there.</summary>
    public void Evolve(Allowance allowance)
    {
        best.CopyFrom(annealer.Best);
        effort = Math.Max(1, allowance.Expected / Math.Max(1, plan.Visits) / Tuning.FullEffort);
        bool IsOn(double until) => allowance.Progress < until && !allowance.ShouldStop() && best.Value < annealer.Enough;
        while (members.Count < Tuning.MostMembers && IsOn(Tuning.Founded))
            Found(allowance);

        var (size, begun) = (members.Count, allowance.Progress);
        for (var barren = 0; members.Count > 1 && barren < BarrenGenerations && IsOn(Tuning.Bred); barren++)
        {
            // Few leave at first, while each still has legs to hand on.
            var lateness = (allowance.Progress - begun) / (Tuning.Bred - begun);
            Select((int)Math.Ceiling(size * Math.Pow((double)FewestMembers / size, lateness * lateness)));
            for (var i = 0; i < members.Count && IsOn(Tuning.Bred); i++)
                barren = Breed(members[i], members[(i + 1) % members.Count], allowance) ? -1 : barren;
        }

        var last = allowance.Part(Math.Min(1, (1 - Tuning.Bred) * allowance.Progress / Math.Max(1e-9, 1 - allowance.Progress)));
        plan.Load(members.MaxBy(member => member.Value) ?? best);
        annealer.Begin(rescales: false);
        var usual = annealer.ScheduleFor(last.Expected);
        annealer.Anneal(last, plan.Routes.Length > 1 ? usual : usual with { SoftShare = 0 });
        allowance.Spent += last.Spent;
        if (best.Value > annealer.Best.Value)
            annealer.Best.CopyFrom(best);
    }

    /// <summary>A founder's routes start from a few random wells, so that each goes its own way.</summary>
    private void Found(Allowance allowance)
    {
        plan.Clear();
        foreach (var route in plan.Routes)
        {
            for (var seeds = rng.Next(Tuning.MostSeeds + 1); seeds > 0; seeds--)
            {
                var well = rng.Next(plan.Field.Sites);
                if (plan.MayAdd(route, well) && route.CheapestPlace(plan.Field, well) is var (position, minutes) && minutes <= route.Slack)
                    plan.Insert(route, position, well);
            }
        }

        members.Add(new SavedPlan(plan.Field));
        members[^1].CopyFrom(Educate(allowance, Tuning.FounderEffort * best[0].Length * plan.Routes.Length, Tuning.FounderHeat));
        allowance.Spent += 1 + (int)(FounderWork * plan.Visits);
    }

    private bool Breed(SavedPlan parent, SavedPlan donor, Allowance allowance)
    {
        allowance.Spent += CrossingWork;
        if (!crossover.Cross(parent, donor))
            return false;

        var child = Educate(allowance, Tuning.ChildIterations, Tuning.ChildHeat);
        var isBetter = crossover.Merit(child) > crossover.Merit(parent) + (1e-9 * annealer.Evaluator.Visit.Worth);
        if (isBetter)
            parent.CopyFrom(child);
        return isBetter;
    }

    /// <summary>Completes the plan in hand, and anneals it briefly.</summary>
    private SavedPlan Educate(Allowance allowance, double iterations, double heat)
    {
        annealer.Begin(rescales: false);
        var brief = new Allowance(allowance.Run, Math.Ceiling(effort * iterations), double.PositiveInfinity, allowance.Pace, allowance.ShouldStop);
        var softShare = brief.Iterations > Tuning.SoftEffort * plan.Visits ? Tuning.SoftShare : 0;
        annealer.Anneal(brief, annealer.ScheduleFor(brief.Iterations) with { StartHeat = heat, SoftShare = softShare });
        allowance.Spent += brief.Spent;
        if (annealer.Best.Value > best.Value)
            best.CopyFrom(annealer.Best);
        return annealer.Best;
    }

    /// <summary>Keeps the best few, in a new order, which decides the pairs.</summary>
    private void Select(int count)
    {
        List<SavedPlan> kept = [.. members.OrderByDescending(crossover.Merit).Take(Math.Max(FewestMembers, count))];
        members.Clear();
        kept.ForEach(member => members.Insert(rng.Next(members.Count + 1), member));
    }
}
