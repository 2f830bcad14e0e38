using System.Runtime.CompilerServices;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Juggling;

/// <summary>One day's routes as linked stops, in the units of a <see cref="DayMap"/>. They may be too long or empty.</summary>
internal sealed class LinkedRoutes(DayMap map, int count)
{
    public const int Unvisited = -1;

    /// <summary>In the log, stands for the stop before a well that was not visited.</summary>
    private const int Nowhere = 0;

    // A well leaves, enters and leaves again at most once between two checkpoints.
    private readonly (int Well, int Before)[] log = new (int, int)[3 * map.Sites];
    private int logged;

    public Link[] Links { get; } = new Link[map.Stops];

    /// <summary>By route: how far it runs past its shift; less than nothing if it has time to spare.</summary>
    public double[] Overtime { get; } = new double[count];

    public double Volume { get; private set; }

    public bool Visits(int well) => Links[well].Route != Unvisited;

    public void Load(Tour[] tours, double longestShift)
    {
        Links.AsSpan().Fill(new Link { Route = Unvisited });
        Volume = 0;
        for (var route = 0; route < count; route++)
        {
            Links[map.Start(route)].Route = Links[map.End(route)].Route = route;
            Join(map.Start(route), map.End(route));
            Overtime[route] = -tours[route].Shift / longestShift;
            foreach (var well in tours[route].Wells)
                Enter(well, Links[map.End(route)].Before);
        }

        Checkpoint();
    }

    /// <returns>How many wells it has.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public int List(int route, Span<int> wells)
    {
        var listed = 0;
        for (var stop = Links[map.Start(route)].After; stop < map.Sites; stop = Links[stop].After)
            wells[listed++] = stop;
        return listed;
    }

    /// <summary>The time that the well's route would save without it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Saving(int well)
    {
        ref var link = ref Links[well];
        return link.Onward + Links[link.Before].Onward - map[link.Before, link.After];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int well, int before)
    {
        log[logged++] = (well, Nowhere);
        Enter(well, before);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int well)
    {
        log[logged++] = (well, Links[well].Before);
        Leave(well);
    }

    /// <summary>Makes the present routes those that <see cref="Undo"/> returns to.</summary>
    public void Checkpoint() => logged = 0;

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Undo()
    {
        while (logged > 0)
        {
            var (well, before) = log[--logged];
            if (before == Nowhere)
                Leave(well);
            else
                Enter(well, before);
        }
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Enter(int well, int before)
    {
        var (after, route, old) = (Links[before].After, Links[before].Route, Links[before].Onward);
        Overtime[route] += Join(before, well) + Join(well, after) - old;
        Links[well].Route = route;
        Volume += map.Volume[well];
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Leave(int well)
    {
        ref var link = ref Links[well];
        var old = (double)link.Onward + Links[link.Before].Onward;
        Overtime[link.Route] += Join(link.Before, link.After) - old;
        link.Route = Unvisited;
        Volume -= map.Volume[well];
    }

    /// <returns>The leg, in double precision, in which sums of legs do not drift.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Join(int before, int after)
    {
        Links[after].Before = before;
        Links[before].After = after;
        return Links[before].Onward = map[before, after];
    }

    internal struct Link
    {
        public int Before;
        public int After;
        public int Route;

        /// <summary>The leg to the next stop.</summary>
        public float Onward;
    }
}
