using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PrpUmp.Heuristics.Running;

namespace PrpUmp.Heuristics.Sequencing;

/// <summary>A route of the stock, driven from one of the states before.</summary>
/// <param name="Key">The same for two steps after which each well waits equally long.</param>
/// <param name="Sites">A bit for each well that it visits.</param>
internal readonly record struct Step(ulong Key, ulong Sites, int From, int Route);

/// <summary>Keeps the best step into each of the best states.</summary>
internal sealed class Beam(int width)
{
    /// <summary>The steps are sifted whenever there are this many times as many as can be kept.</summary>
    private const int Crowd = 2;

    private readonly Step[] steps = new Step[Crowd * width];

    // Merits negated, so that sorting puts the best first.
    private readonly double[] ranks = new double[Crowd * width];
    private readonly Dictionary<ulong, int> places = [];

    /// <summary>A step needs more merit than this to be kept.</summary>
    public double Bar { get; private set; } = double.NegativeInfinity;

    [MethodImpl(Jit.OptimiseAtOnce)]
    public void Offer(Step step, double merit)
    {
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, step.Key, out var isKnown);
        if (!isKnown)
            place = places.Count - 1;
        else if (ranks[place] <= -merit)
            return;
        (steps[place], ranks[place]) = (step, -merit);
        if (places.Count < steps.Length)
            return;

        ranks.AsSpan().Sort(steps.AsSpan());
        Bar = -ranks[width - 1];
        places.Clear();
        for (var i = 0; i < width; i++)
            places.Add(steps[i].Key, i);
    }

    /// <summary>Empties the beam.</summary>
    /// <returns>Its steps, the best first.</returns>
    public Step[] Take()
    {
        var count = places.Count;
        ranks.AsSpan(0, count).Sort(steps.AsSpan(0, count));
        places.Clear();
        Bar = double.NegativeInfinity;
        return steps[..Math.Min(width, count)];
    }
}
