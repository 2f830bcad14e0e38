namespace PrpUmp.Heuristics.Plans;

/// <summary>The routes of a plan, kept for later. Reusing one allocates nothing.</summary>
internal sealed class Snapshot
{
    public Snapshot(FlatInstance flat)
    {
        Tours = new Tour[flat.Routes];
        for (var route = 0; route < Tours.Length; route++)
            Tours[route] = flat.NewTour(route);
    }

    public Tour[] Tours { get; }

    /// <summary>Minus infinity while it holds no plan.</summary>
    public double Volume { get; set; } = double.NegativeInfinity;

    public bool HasPlan => Volume >= 0;

    public void Keep(Tour[] tours, double volume)
    {
        for (var route = 0; route < tours.Length; route++)
            Tours[route].CopyFrom(tours[route]);
        Volume = volume;
    }

    public void Keep(int[][] routes, FlatInstance flat)
    {
        var plan = new WorkingPlan(flat);
        foreach (var tour in plan.Tours)
            plan.Assign(tour, routes[tour.Index]);
        Keep(plan.Tours, plan.Volume());
    }

    public int[][] ToRoutes() => Tour.ToRoutes(Tours);
}
