using PrpUmp.Heuristics.Juggling;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>
/// An epoch of slots, in each of which every thread anneals a plan briefly. The first plans found a population, and the rest are
/// its children.
/// </summary>
/// <param name="winners">Plans from breeding, which join it.</param>
internal sealed class Evolution(
    FlatInstance flat,
    Searcher[] searchers,
    SearchBudget budget,
    SearchSettings settings,
    Snapshot best,
    Population winners
)
{
    private const int SlotsPerFounder = 8;
    private const int FewestMembers = 3;
    private const int MostMembers = 64;
    private const double ChildHeat = 0.2;

    /// <summary>Juggling changes a plan in one spot at a time, so a founder needs this many times the usual heat to find its ground.</summary>
    private const double JuggledFounderHeat = 4;

    /// <summary>The population keeps this share of its size, less the share of the epoch that has passed.</summary>
    private const double KeptShare = 1.2;

    private const int PlansPerVenture = 2;

    private readonly Population population = new(flat);
    private readonly bool juggles = Juggler.Suits(flat) && settings.Parts.Has(SearchParts.Juggling);

    /// <summary>The work of each round, for a thread's number.</summary>
    /// <param name="iterations">What a slot allows each thread.</param>
    public IEnumerable<Action<int>> Rounds(double slice, int slots, double iterations)
    {
        var start = budget.Spent;
        var founding = Math.Max(FewestMembers, slots / SlotsPerFounder);
        var size = Math.Min(founding * budget.Threads, MostMembers);
        population.KeepBest(0);
        for (var slot = 0; slot < slots; slot++)
        {
            var from = budget.Spent;
            var until = start + (slice * (slot + 1) / slots);
            var breeds = slot >= founding && population.Count > 1;
            yield return thread =>
            {
                var searcher = searchers[thread];
                Conceive(searcher.Plan, searcher.Rng, breeds);
                searcher.Begin(null);
                if (juggles)
                    searcher.Annealing.ScheduleJuggling(breeds ? ChildHeat : JuggledFounderHeat * settings.StartHeat);
                else
                    searcher.Annealing.Schedule(iterations, breeds ? ChildHeat : settings.StartHeat);
                searcher.Anneal(from, until);
                searcher.Plan.Pinned = 0;
            };

            foreach (var searcher in searchers)
                population.Add(searcher.Annealing.Best);

            // The best plans of earlier epochs join late, or they would take over before the others have matured.
            if (slot == slots / 2)
            {
                population.Add(best);
                population.Add(winners);
            }

            if (slot >= founding)
                population.KeepBest(Math.Max(FewestMembers, (int)(size * (KeptShare - ((double)slot / slots)))));
        }
    }

    private void Conceive(WorkingPlan plan, Rng rng, bool breeds)
    {
        if (breeds)
            population.Breed(plan, rng);
        else
            plan.Load(best.Tours);

        var ventures = flat.Days == 1 && settings.Parts.Has(SearchParts.Ventures) && rng.Next(PlansPerVenture) == 0;
        var (tour, well) = ventures ? DrawVenture(plan, rng) : default;
        if (!breeds)
            plan.Clear();
        if (tour is null)
            return;

        plan.Clear(tour);
        plan.Insert(tour, 1, well);
        plan.Pinned = well;
    }

    // Far wells may pay only once every route has changed to free a vehicle for them, which no run of small gains leads to.
    // So a venture starts a route anew from a well that the plan leaves out, and keeps that well while the rest adapts.
    private (Tour? Tour, int Well) DrawVenture(WorkingPlan plan, Rng rng)
    {
        IEnumerable<Tour> Reaching(int well) => plan.Working.Where(tour => flat.Detour(0, well, 0) <= tour.Shift);
        bool IsLeftOut(int well) => plan.IsReady(well, 0) && flat.Volume[well] > 0 && Reaching(well).Any();
        int[] leftOut = [.. Enumerable.Range(0, flat.Sites).Where(IsLeftOut)];
        if (leftOut.Length == 0)
            return default;
        var drawn = leftOut[rng.Next(leftOut.Length)];
        return (Reaching(drawn).MinBy(tour => flat.CheapestPlace(tour, drawn).Minutes), drawn);
    }
}
