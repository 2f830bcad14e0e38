namespace PrpUmp.Exact.Legs;

/// <summary>Finds cuts that a fractional route breaks.</summary>
/// <param name="visits">By node.</param>
/// <param name="driven">The legs with a share.</param>
internal sealed class Separation(LegField field, double[] visits, List<(Leg Leg, double Share)> driven)
{
    private const double LeastExcess = 0.005;

    /// <summary>A leg is driven no more than either of its ends is visited.</summary>
    public IEnumerable<Cut> Ends() =>
        driven
            .Where(each => each.Share > Math.Min(visits[each.Leg.A], visits[each.Leg.B]) + LeastExcess)
            .Select(each => new Cut([each.Leg.A, each.Leg.B], [], visits[each.Leg.A] < visits[each.Leg.B] ? each.Leg.B : each.Leg.A, 0));

    /// <param name="cutoff">A route must enter a set if the wells outside it yield no more than this.</param>
    public IEnumerable<Cut> Borders(double cutoff)
    {
        var flow = new MaxFlow(field.Nodes, driven);
        var isCovered = new bool[field.Nodes];
        foreach (
            var node in Enumerable
                .Range(1, field.Nodes - 1)
                .Where(node => visits[node] > LeastExcess)
                .OrderByDescending(node => visits[node])
        )
        {
            var needed = 2 * (visits[node] - LeastExcess);
            if (isCovered[node] || flow.Between(node, 0, needed) >= needed)
                continue;
            for (var other = 0; other < field.Nodes; other++)
                isCovered[other] |= flow.Reached[other];
            yield return Cut.Border(flow.Reached, node);

            // The smallest cut nearest to the depot may leave so little on the depot's side that the route must cross it.
            flow.Between(0, node, double.PositiveInfinity);
            if (field.Volume.Where((_, other) => flow.Reached[other]).Sum() * (1 + 1e-12) <= cutoff)
                yield return Cut.Border(flow.Reached, 0);
        }
    }

    /// <summary>
    /// A blossom is broken where the shares of a border's legs are less than 1 away from an odd number of whole ones. The borders
    /// tried are the smallest cuts between the ends of fractional legs, when a leg weighs its distance from a whole number.
    /// </summary>
    public IEnumerable<Cut> Blossoms()
    {
        var fractional = driven
            .Where(each => each.Share < 1 - LegProgram.Whole)
            .Select(each => (each.Leg, Math.Min(each.Share, 1 - each.Share)))
            .ToList();
        var flow = new MaxFlow(field.Nodes, fractional);
        var nodes = fractional.SelectMany(each => new[] { each.Leg.A, each.Leg.B }).Distinct().Order().ToList();

        // Gusfield's method visits the cuts of a tree that holds a smallest cut for every pair.
        var parent = new int[field.Nodes];
        Array.Fill(parent, nodes.FirstOrDefault());
        foreach (var node in nodes.Skip(1))
        {
            if (flow.Between(node, parent[node], 1) >= 1)
                continue;
            foreach (var later in nodes.Where(later => later > node && flow.Reached[later] && parent[later] == parent[node]))
                parent[later] = node;
            if (Blossom(flow.Reached) is { } cut)
                yield return cut;
        }
    }

    private Cut? Blossom(bool[] isInside)
    {
        var crossing = driven.FindAll(each => isInside[each.Leg.A] != isInside[each.Leg.B]);
        var teeth = crossing.FindAll(each => each.Share > 0.5);
        var distance = crossing.Sum(each => Math.Min(each.Share, 1 - each.Share));
        if (teeth.Count % 2 == 0 && crossing.Count > 0)
        {
            var nearest = crossing.MinBy(each => Math.Abs(each.Share - 0.5));
            distance += Math.Abs(1 - (2 * nearest.Share));
            if (!teeth.Remove(nearest))
                teeth.Add(nearest);
        }

        return teeth.Count >= 3 && distance < 1 - (4 * LeastExcess) ? Cut.Blossom(isInside, [.. teeth.Select(each => each.Leg)]) : null;
    }
}
