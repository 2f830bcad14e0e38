namespace PrpUmp.Heuristics;

/// <summary>The routes of a plan, kept for later. Reusing one allocates nothing.</summary>
internal sealed class Snapshot
{
    public Snapshot(Field field)
    {
        Tours = new Tour[field.Routes];
        for (var route = 0; route < Tours.Length; route++)
            Tours[route] = new Tour(route, route / field.Vehicles);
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

    public void Keep(int[][] routes, Field field)
    {
        var plan = new WorkingPlan(field);
        foreach (var tour in plan.Tours)
            plan.Assign(tour, routes[tour.Index]);
        Keep(plan.Tours, plan.Volume());
    }

    public int[][] ToRoutes() => Tour.ToRoutes(Tours);
}
