using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Overtime;

/// <summary>A plan that obeys every rule about wells, while its routes may be too long or empty.</summary>
internal sealed class LoosePlan
{
    private readonly WorkingPlan plan;

    public LoosePlan(WorkingPlan plan, Func<bool> shouldStop)
    {
        this.plan = plan;
        Field = new RankedField(plan, shouldStop);
        Diary = new Diary(Field);
        (One, Other) = (new int[Field.Count], new int[Field.Count]);
        Routes = new Route[plan.Working.Length];
        for (var index = 0; index < Routes.Length; index++)
        {
            var tour = plan.Working[index];
            Routes[index] = new Route(Field, index, tour.Day, (float)(tour.Shift / plan.Flat.LongestShift));
        }
    }

    public RankedField Field { get; }

    public Diary Diary { get; }

    public Route[] Routes { get; }

    /// <summary>Room for wells on their way to another place.</summary>
    public int[] One { get; }

    /// <inheritdoc cref="One"/>
    public int[] Other { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Route Route, int Position) VisitOf(int well, int day)
    {
        ref readonly var entry = ref Diary[well, day];
        return (Routes[entry.Route], entry.Position);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Alone(int well) => new(well, well, Field.Service[well]);

    /// <summary>Becomes the working plan.</summary>
    public void Load()
    {
        Diary.Clear();
        foreach (var route in Routes)
        {
            var tour = plan.Working[route.Index];
            for (var i = 0; i < tour.Count; i++)
                Diary.Enter(One[i] = Field.Number[tour[i + 1]], route.Day);
            route.Replace(0, route.Count + 1, One.AsSpan(0, tour.Count), Diary);
        }
    }

    /// <summary>Makes the working plan the same, however long its routes then are.</summary>
    public void Store()
    {
        plan.Clear();
        foreach (var route in Routes)
        {
            for (var i = 0; i < route.Count; i++)
                One[i] = Field.Site[route[i + 1]];
            plan.Assign(plan.Working[route.Index], One.AsSpan(0, route.Count));
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Insert(Route route, int before, int well)
    {
        Diary.Enter(well, route.Day);
        route.Replace(before, before + 1, [well], Diary);
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Remove(Route route, int position)
    {
        Diary.Leave(route[position], route.Day);
        route.Replace(position - 1, position + 1, [], Diary);
    }
}
