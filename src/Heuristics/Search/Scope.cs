using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Heuristics.Search;

/// <summary>The routes that a <see cref="Ruin"/> may disturb: all of them, or some while the visits of the others stay.</summary>
internal sealed class Scope(WorkingPlan plan)
{
    private readonly FlatInstance flat = plan.Flat;
    private readonly Tour[] tours = [.. plan.Working];
    private int tourCount = plan.Working.Length;
    private bool isNarrow;

    // While it is narrow. By route: whether it is in scope. [day * sites + well]: whether a route in scope may take the well.
    private bool[] holds = [];
    private bool[] open = [];

    // The wells that are open on some day.
    private int[] wells = [];
    private int wellCount;

    public bool IsEmpty => tourCount == 0;

    public ReadOnlySpan<Tour> Tours => tours.AsSpan(0, tourCount);

    public Tour DrawTour(Rng rng) => tours[rng.Next(tourCount)];

    /// <returns>It may be the depot, which is never open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DrawSite(Rng rng) => isNarrow ? wells[rng.Next(wellCount)] : rng.Next(flat.Sites);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(Tour tour) => !isNarrow || holds[tour.Index];

    /// <summary>Whether a well may be visited on a day, if its clashing visits in scope make way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int well, int day) => isNarrow ? open[(day * flat.Sites) + well] : flat.IsOpen(well, day);

    /// <inheritdoc cref="Rules.NextOpenDay"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextOpenDay(int well, int day, int direction) =>
        flat.NextOpenDay(well, day, direction) is >= 0 and var next && (!isNarrow || IsOpen(well, next)) ? next : -1;

    public void Widen()
    {
        plan.Working.CopyTo(tours, 0);
        (tourCount, isNarrow) = (tours.Length, false);
    }

    /// <param name="chosen">Places among the plan's working routes.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Narrow(ReadOnlySpan<int> chosen)
    {
        if (holds.Length == 0)
            (holds, open, wells) = (new bool[flat.Routes], new bool[flat.Days * flat.Sites], new int[flat.Sites]);
        (tourCount, wellCount, isNarrow) = (chosen.Length, 0, true);
        Array.Clear(holds);
        Array.Clear(open);
        for (var i = 0; i < tourCount; i++)
            holds[(tours[i] = plan.Working[chosen[i]]).Index] = true;

        for (var well = 1; well < flat.Sites; well++)
        {
            var isWanted = false;
            foreach (var tour in Tours)
                isWanted |= open[(tour.Day * flat.Sites) + well] = flat.IsOpen(well, tour.Day) && !ClashesOutside(well, tour.Day);
            if (isWanted)
                wells[wellCount++] = well;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ClashesOutside(int well, int day)
    {
        bool IsOutside(Tour? tour) => tour is not null && !holds[tour.Index];
        return !plan.IsReady(well, day)
            && (
                IsOutside(plan.TourOf(well, day)) || IsOutside(plan.ClashBeyond(well, day, -1)) || IsOutside(plan.ClashBeyond(well, day, 1))
            );
    }
}
