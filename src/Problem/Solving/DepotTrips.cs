namespace PrpUmp.Heuristics;

/// <summary>The quickest travel between the depot and each site, through any wells and without serving them.</summary>
internal sealed class Access(Field field)
{
    /// <summary>No route reaches the site sooner.</summary>
    public double[] Out { get; } = Quickest(field, outward: true);

    /// <summary>No route gets home from the site sooner.</summary>
    public double[] Home { get; } = Quickest(field, outward: false);

    /// <summary>The longest a route may take in a proof: a hair over the rule, so that rounding loses no true route.</summary>
    public double Shift { get; } = (field.Instance.Shift + Problem.Instance.ShiftTolerance) * (1 + 1e-12);

    public double RoundTrip(int well) => Out[well] + Home[well];

    /// <summary>False only if no route that fits can visit the well.</summary>
    public bool MayReach(int well) => well > 0 && RoundTrip(well) + field.Service[well] <= Shift;

    private static double[] Quickest(Field field, bool outward)
    {
        var minutes = new double[field.Sites];
        for (var site = 1; site < minutes.Length; site++)
            minutes[site] = outward ? field.Minutes(0, site) : field.Minutes(site, 0);
        if (!field.HasRoads)
            return minutes;

        // Dijkstra's algorithm on the dense matrix.
        var open = Enumerable.Range(1, field.Sites - 1).ToList();
        for (var via = 0; open.Count > 0;)
        {
            var nearest = 0;
            for (var i = 0; i < open.Count; i++)
            {
                var site = open[i];
                minutes[site] = Math.Min(minutes[site], minutes[via] + (outward ? field.Minutes(via, site) : field.Minutes(site, via)));
                if (minutes[site] < minutes[open[nearest]])
                    nearest = i;
            }

            (via, open[nearest]) = (open[nearest], open[^1]);
            open.RemoveAt(open.Count - 1);
        }

        return minutes;
    }
}
