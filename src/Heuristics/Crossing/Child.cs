using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;
using PrpUmp.Heuristics.Solutions;

namespace PrpUmp.Heuristics.Crossing;

/// <summary>One day's routes, made of one plan's legs and a few of another's. They may be too long or empty.</summary>
/// <param name="gains">By well, what a visit adds.</param>
internal sealed class Child(Field field, double[] gains)
{
    /// <summary>A loop is joined to a route at one of this many neighbours of its wells.</summary>
    private const int JoinedNeighbours = 10;

    private readonly LegSet legs = new(field.Sites, field.InstanceRoutes.Length);
    private readonly bool[] isOnRoute = new bool[field.Sites];
    private readonly int[] unwalked = new int[2 * field.InstanceRoutes.Length];
    private readonly List<int> wells = [];
    private readonly List<int> loop = [];
    private readonly Walked[] routes = new Walked[field.InstanceRoutes.Length];

    public double Worth { get; private set; }

    public double Minutes { get; private set; }

    /// <param name="rank">0 for the longest route.</param>
    public double MinutesOf(int rank) => routes[rank].Minutes;

    /// <inheritdoc cref="MinutesOf"/>
    public ReadOnlySpan<int> WellsOf(int rank) => CollectionsMarshal.AsSpan(wells).Slice(routes[rank].First, routes[rank].Count);

    /// <param name="swaps">Those of whole cycles.</param>
    /// <param name="price">Of a minute. It decides whether wells that come to lie on a loop of their own are worth keeping.</param>
    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Become(LegSet parent, ReadOnlySpan<Swap> swaps, double price)
    {
        legs.CopyFrom(parent);
        foreach (var swap in swaps)
            legs.Remove(swap.Site, swap.Old);
        foreach (var swap in swaps)
            legs.Add(swap.Site, swap.New);

        Walk();
        var hasJoined = false;
        foreach (var swap in swaps)
        {
            if (swap.Site != 0 && !isOnRoute[swap.Site] && legs.Visits(swap.Site))
                hasJoined |= JoinOrSkipLoop(swap.Site, price);
        }

        if (hasJoined)
            Walk();
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private void Walk()
    {
        Array.Clear(isOnRoute);
        wells.Clear();
        Worth = Minutes = 0;
        legs.At(0).CopyTo(unwalked);
        var count = 0;
        for (var end = 0; end < unwalked.Length; end++)
        {
            if (unwalked[end] == LegSet.Loose)
                continue;
            var (head, first) = (unwalked[end], wells.Count);
            var (tail, minutes) = Follow(0, head, wells);
            unwalked[end] = LegSet.Loose;
            unwalked[Array.IndexOf(unwalked, tail)] = LegSet.Loose;

            // Even on two-way roads the direction counts, as routes may end elsewhere than they start.
            var own = CollectionsMarshal.AsSpan(wells)[first..];
            var turning = field.IsOneWay
                ? Backwards(own) - minutes
                : field.Minutes(0, tail) + field.Minutes(head, 0) - field.Minutes(0, head) - field.Minutes(tail, 0);
            if (turning < 0)
                own.Reverse();
            foreach (var well in own)
                (isOnRoute[well], Worth) = (true, Worth + gains[well]);
            routes[count++] = new Walked(first, own.Length, minutes + Math.Min(0, turning));
            Minutes += routes[count - 1].Minutes;
        }

        routes.AsSpan().Sort(static (one, other) => other.Minutes.CompareTo(one.Minutes));
    }

    /// <summary>The minutes of a route that takes these wells from the last to the first.</summary>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private double Backwards(ReadOnlySpan<int> own)
    {
        var (next, minutes) = (0, 0.0);
        foreach (var well in own)
            (next, minutes) = (well, minutes + field.Service[well] + field.Minutes(well, next));
        return minutes + field.Minutes(0, next);
    }

    /// <summary>Lists the wells from a leg on, until its start comes again.</summary>
    /// <returns>The last of them, and the minutes of the whole round.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private (int Last, double Minutes) Follow(int start, int next, List<int> found)
    {
        var (last, minutes) = (start, (double)field.Service[start]);
        for (; next != start; (last, next) = (next, legs.After(last, next)))
        {
            found.Add(next);
            minutes += field.Minutes(last, next) + field.Service[next];
        }

        return (last, minutes + field.Minutes(last, start));
    }

    /// <returns>Whether the loop through this well is now part of a route.</returns>
    [MethodImpl(Jit.OptimiseAtOnce)]
    private bool JoinOrSkipLoop(int start, double price)
    {
        loop.Clear();
        loop.Add(start);
        var (minutes, worth) = (Follow(start, legs.At(start)[0], loop).Minutes, 0.0);
        var join = new Join(double.PositiveInfinity, 0, 0, 0, 0);
        foreach (var well in loop)
        {
            worth += gains[well];
            join = Cheapest(join, well, field.Neighbours.AsSpan(well * Tuning.Neighbours, JoinedNeighbours));
        }

        if (join.Well == 0)
            join = Cheapest(join, start, CollectionsMarshal.AsSpan(wells));

        var pays = join.Well != 0 && worth > price * (minutes + join.Minutes);
        foreach (var well in loop)
        {
            isOnRoute[well] = pays;
            if (!pays)
                legs.Skip(well);
        }

        if (!pays)
            return false;
        legs.Remove(join.Well, join.Beside);
        legs.Remove(join.Stop, join.BesideStop);
        legs.Add(join.Well, join.Stop);
        legs.Add(join.Beside, join.BesideStop);
        return true;
    }

    [MethodImpl(Jit.OptimiseAtOnce)]
    private Join Cheapest(Join best, int well, ReadOnlySpan<int> stops)
    {
        foreach (var stop in stops)
        {
            if (!isOnRoute[stop])
                continue;
            foreach (var beside in legs.At(well))
            {
                var first = field.Minutes(well, stop) - field.Minutes(well, beside);
                foreach (var besideStop in legs.At(stop))
                {
                    if (first + field.Minutes(beside, besideStop) - field.Minutes(stop, besideStop) is var added && added < best.Minutes)
                        best = new Join(added, well, beside, stop, besideStop);
                }
            }
        }

        return best;
    }

    private readonly record struct Walked(int First, int Count, double Minutes);

    /// <summary>A leg of a loop and a leg of a route, which give way to two legs between them.</summary>
    private readonly record struct Join(double Minutes, int Well, int Beside, int Stop, int BesideStop);
}
