using System.Runtime.InteropServices;

namespace PrpUmp.Heuristics.Solutions;

/// <summary>The wells of each route of a solution, copied out. Saving again allocates nothing.</summary>
internal sealed class SavedPlan(Field field)
{
    private readonly List<int> wells = [];
    private readonly int[] starts = new int[field.InstanceRoutes.Length + 1];
    private readonly double[] minutes = new double[field.InstanceRoutes.Length];

    /// <summary>As the <see cref="Evaluator"/> gave it; minus infinity until a plan is saved.</summary>
    public double Value { get; set; } = double.NegativeInfinity;

    public bool HasPlan => Value > double.NegativeInfinity;

    public int Routes => minutes.Length;

    public ReadOnlySpan<int> this[int route] => CollectionsMarshal.AsSpan(wells)[starts[route]..starts[route + 1]];

    public double MinutesOf(int route) => minutes[route];

    public void Save(Solution solution, double value)
    {
        wells.Clear();
        foreach (var route in solution.Routes)
        {
            wells.AddRange(route.Wells);
            (starts[route.Index + 1], minutes[route.Index]) = (wells.Count, route.Minutes);
        }

        Value = value;
    }

    public void CopyFrom(SavedPlan other)
    {
        wells.Clear();
        wells.AddRange(other.wells);
        other.starts.CopyTo(starts, 0);
        other.minutes.CopyTo(minutes, 0);
        Value = other.Value;
    }
}
