using PrpUmp.Model.Linear;
using PrpUmp.Problem;

namespace PrpUmp.Model.Flow;

/// <summary>
/// The formulation (1)–(16) of Gonçalves, Martins and Ochi, in their letters: sites i, j and q with the depot as 0,
/// vehicle k and day t. Both count from 0 here and from 1 in the names. docs/milp.md lists the corrections.
/// </summary>
internal sealed class FlowModel
{
    /// <summary>Past this many z variables, loading the model takes longer than most time limits.</summary>
    private const long MostArcs = 150_000;

    private readonly Instance instance;
    private readonly int n;
    private readonly double[] weight;

    // Column numbers; z and w hold -1 for an arc that is no road or alone passes the shift.
    private readonly int[,] x;
    private readonly int[,,,] z;
    private readonly int[,,,] w;

    public FlowModel(Instance instance)
    {
        instance.RefuseValueRules("the flow model");
        RefuseIfTooLarge(instance);
        this.instance = instance;
        n = instance.Wells.Count;
        weight = FlowWeights(instance);
        MostFlow = 1 + weight.Sum();
        x = new int[n + 1, instance.Days];
        z = new int[n + 1, n + 1, instance.Vehicles, instance.Days];
        w = new int[n + 1, n + 1, instance.Vehicles, instance.Days];

        foreach (var t in Days)
        {
            DeclareVisits(t);
            foreach (var k in Vehicles)
                DeclareArcs(k, t);
            VisitedWellIsEnteredAndLeftOnce(t);
            ArcJoinsVisitedWells(t);
            DepotIsUsed(t);
            foreach (var k in Vehicles)
            {
                RouteFitsShift(k, t);
                VehicleLeavesWhereItEnters(k, t);
                VehicleReturnsOnce(k, t);
                WellAddsToFlow(k, t);
                FlowStartsAtOne(k, t);
                FlowRunsOnUsedArcsOnly(k, t);
            }
        }

        foreach (var t in Days)
            WellsRefill(t);

        // The rules of a real week, which the paper does not have. An instance without them gets no such row.
        foreach (var t in Days)
        {
            foreach (var k in Vehicles)
                RouteFitsOwnShift(k, t);
            ClosedWellsAreLeftAlone(t);
        }

        DueWellsAreVisited();
    }

    public LinearModel Model { get; } = new();

    private IEnumerable<int> Days => Enumerable.Range(0, instance.Days);

    private IEnumerable<int> Vehicles => Enumerable.Range(0, instance.Vehicles);

    private IEnumerable<int> Sites => Enumerable.Range(0, n + 1);

    private IEnumerable<int> Wells => Enumerable.Range(1, n);

    private IEnumerable<(int I, int J)> Pairs => Sites.SelectMany(i => Sites.Select(j => (i, j)));

    // The paper's Σv is one short: (10) puts a unit of flow on the first arc.
    private double MostFlow { get; }

    public static void RefuseIfTooLarge(Instance instance)
    {
        var arcs = (instance.Wells.Count + 1L) * (instance.Wells.Count + 1L) * instance.Vehicles * instance.Days;
        if (arcs > MostArcs)
        {
            throw new InputException(
                Invariant($"the flow model would have {arcs:N0} arc variables, past its limit of {MostArcs:N0}; ")
                    + "use --solver exact for a plan with a bound, or --solver search for a plan"
            );
        }
    }

    /// <summary>Follows each vehicle from the depot. Routes are listed by day, then vehicle.</summary>
    public int[][] Routes(double[] values) =>
        [
            .. Days.SelectMany(t =>
                Vehicles.Select(k =>
                {
                    int After(int i) => Sites.FirstOrDefault(j => z[i, j, k, t] >= 0 && values[z[i, j, k, t]] > 0.5);
                    var route = new List<int>();
                    for (var site = After(0); site != 0 && route.Count < n; site = After(site))
                        route.Add(site);
                    return route.ToArray();
                })
            ),
        ];

    /// <summary>The inverse of <see cref="Routes"/>, for a valid plan.</summary>
    public double[] Values(int[][] routes)
    {
        var values = new double[Model.Columns.Count];
        foreach (var (r, route) in routes.Index())
        {
            var (t, k) = Math.DivRem(r, instance.Vehicles);
            var flow = 1.0;
            values[x[0, t]] = 1;
            foreach (var (i, j) in Legs(route))
            {
                values[x[j, t]] = 1;
                values[z[i, j, k, t]] = 1;
                values[w[i, j, k, t]] = flow;
                flow += weight[j];
            }
        }

        return values;
    }

    /// <summary>Cuts off a route that an engine's rounding or tolerance let through.</summary>
    /// <param name="shift">The shift that it passes. A longer one may still hold it.</param>
    public void Forbid(int[] route, double shift)
    {
        foreach (var t in Days)
        {
            foreach (var k in Vehicles.Where(k => Shift(k, t) <= shift))
                Model.Require(
                    $"cut_{Model.Rows.Count}",
                    Legs(route).Select(leg => new Term(z[leg.I, leg.J, k, t], 1)),
                    Sense.AtMost,
                    route.Length
                );
        }
    }

    private static IEnumerable<(int I, int J)> Legs(int[] route) => route.Length == 0 ? [] : route.Prepend(0).Zip(route.Append(0));

    /// <summary>
    /// The paper's flow is the volume. That excludes detached cycles only if each well adds a whole unit, and if the flow
    /// that leaks through arcs within an engine's tolerance of 1e-6 stays far below one. Otherwise each well adds 1.
    /// </summary>
    private static double[] FlowWeights(Instance instance)
    {
        var wells = instance.Wells;
        var safe =
            wells.All(well => well.Volume >= 1 && double.IsInteger(well.Volume)) && wells.Sum(well => well.Volume) * wells.Count <= 1e5;
        return [0, .. wells.Select(well => safe ? well.Volume : 1)];
    }

    private static string Name(string prefix, int k, int t, params int[] sites) =>
        $"{prefix}{string.Concat(sites.Select(site => $"_{site}"))}_k{k + 1}_t{t + 1}";

    private double Minutes(int i, int j) => instance.Minutes(i, j) + (i == 0 ? 0 : instance.Wells[i - 1].Service);

    private double Shift(int k, int t) => instance.ShiftOf(t + 1, k + 1);

    private IEnumerable<Term> Duration(int k, int t) =>
        Pairs.Where(arc => z[arc.I, arc.J, k, t] >= 0).Select(arc => new Term(z[arc.I, arc.J, k, t], Minutes(arc.I, arc.J)));

    private IEnumerable<Term> Into(int[,,,] arcs, int q, int k, int t, double coefficient) =>
        Sites.Where(i => arcs[i, q, k, t] >= 0).Select(i => new Term(arcs[i, q, k, t], coefficient));

    private IEnumerable<Term> OutOf(int[,,,] arcs, int q, int k, int t, double coefficient) =>
        Sites.Where(j => arcs[q, j, k, t] >= 0).Select(j => new Term(arcs[q, j, k, t], coefficient));

    /// <summary>(1) and (14): a visit earns the well's volume. A well cannot be visited before its first day.</summary>
    private void DeclareVisits(int t)
    {
        foreach (var i in Sites)
        {
            x[i, t] = Model.AddBinary($"x_{i}_t{t + 1}", i == 0 ? 0 : instance.Wells[i - 1].Volume);
            if (i > 0 && t + 1 < instance.Wells[i - 1].FirstDay)
                Model.Require($"first_{i}_t{t + 1}", [new(x[i, t], 1)], Sense.Equal, 0);
        }
    }

    /// <summary>(15) and (16).</summary>
    private void DeclareArcs(int k, int t)
    {
        foreach (var (i, j) in Pairs)
        {
            var usable = i != j && Minutes(i, j) <= instance.Shift + Instance.ShiftTolerance;
            z[i, j, k, t] = usable ? Model.AddBinary(Name("z", k, t, i, j)) : -1;
            w[i, j, k, t] = usable ? Model.AddContinuous(Name("w", k, t, i, j), MostFlow) : -1;
        }
    }

    /// <summary>(2), with the longest shift.</summary>
    private void RouteFitsShift(int k, int t) =>
        Model.Require(Name("c2", k, t), Duration(k, t), Sense.AtMost, instance.Shift + Instance.ShiftTolerance);

    /// <summary>(3) and (4).</summary>
    private void VisitedWellIsEnteredAndLeftOnce(int t)
    {
        foreach (var q in Wells)
        {
            Model.Require($"c3_{q}_t{t + 1}", [.. Vehicles.SelectMany(k => Into(z, q, k, t, 1)), new(x[q, t], -1)], Sense.Equal, 0);
            Model.Require($"c4_{q}_t{t + 1}", [.. Vehicles.SelectMany(k => OutOf(z, q, k, t, 1)), new(x[q, t], -1)], Sense.Equal, 0);
        }
    }

    /// <summary>(5).</summary>
    private void VehicleLeavesWhereItEnters(int k, int t)
    {
        foreach (var q in Wells)
            Model.Require(Name("c5", k, t, q), [.. Into(z, q, k, t, 1), .. OutOf(z, q, k, t, -1)], Sense.Equal, 0);
    }

    /// <summary>(6), doubled to keep it whole.</summary>
    private void ArcJoinsVisitedWells(int t)
    {
        foreach (var (i, j) in Pairs.Where(arc => arc.I > 0 && arc.J > 0 && z[arc.I, arc.J, 0, t] >= 0))
            Model.Require(
                $"c6_{i}_{j}_t{t + 1}",
                [.. Vehicles.Select(k => new Term(z[i, j, k, t], 2)), new(x[i, t], -1), new(x[j, t], -1)],
                Sense.AtMost,
                0
            );
    }

    /// <summary>(7).</summary>
    private void DepotIsUsed(int t) => Model.Require($"c7_t{t + 1}", [new(x[0, t], 1)], Sense.Equal, 1);

    /// <summary>(8), as "at most once" where idling is allowed or the vehicle is off.</summary>
    private void VehicleReturnsOnce(int k, int t) =>
        Model.Require(Name("c8", k, t), Into(z, 0, k, t, 1), instance.AllowIdle || Shift(k, t) == 0 ? Sense.AtMost : Sense.Equal, 1);

    /// <summary>(9).</summary>
    private void WellAddsToFlow(int k, int t)
    {
        foreach (var q in Wells)
            Model.Require(
                Name("c9", k, t, q),
                [.. OutOf(w, q, k, t, 1), .. Into(w, q, k, t, -1), .. Into(z, q, k, t, -weight[q])],
                Sense.Equal,
                0
            );
    }

    /// <summary>(10).</summary>
    private void FlowStartsAtOne(int k, int t)
    {
        foreach (var j in Wells.Where(j => z[0, j, k, t] >= 0))
            Model.Require(Name("c10", k, t, j), [new(w[0, j, k, t], 1), new(z[0, j, k, t], -1)], Sense.Equal, 0);
    }

    /// <summary>(11) and (12).</summary>
    private void FlowRunsOnUsedArcsOnly(int k, int t)
    {
        foreach (var (i, j) in Pairs.Where(arc => z[arc.I, arc.J, k, t] >= 0))
        {
            Model.Require(Name("c11", k, t, i, j), [new(w[i, j, k, t], 1), new(z[i, j, k, t], -1)], Sense.AtLeast, 0);
            Model.Require(Name("c12", k, t, i, j), [new(w[i, j, k, t], 1), new(z[i, j, k, t], -MostFlow)], Sense.AtMost, 0);
        }
    }

    /// <summary>(13), cut at the horizon: a visit on day t leaves none for the refill days after it.</summary>
    private void WellsRefill(int t)
    {
        foreach (var i in Wells)
        {
            var after = Math.Min(instance.Wells[i - 1].RefillDays, instance.Days - 1 - t);
            if (after > 0)
                Model.Require($"c13_{i}_t{t + 1}", Enumerable.Range(t, after + 1).Select(day => new Term(x[i, day], 1)), Sense.AtMost, 1);
        }
    }

    /// <summary>A route may take no minutes, so a vehicle that is off needs more than a shift of 0.</summary>
    private void RouteFitsOwnShift(int k, int t)
    {
        if (Shift(k, t) == 0)
            Model.Require(Name("off", k, t), OutOf(z, 0, k, t, 1), Sense.Equal, 0);
        else if (Shift(k, t) < instance.Shift)
            Model.Require(Name("shift", k, t), Duration(k, t), Sense.AtMost, Shift(k, t) + Instance.ShiftTolerance);
    }

    private void ClosedWellsAreLeftAlone(int t)
    {
        foreach (var i in Wells.Where(i => instance.Wells[i - 1].IsClosedOn(t + 1)))
            Model.Require($"closed_{i}_t{t + 1}", [new(x[i, t], 1)], Sense.Equal, 0);
    }

    private void DueWellsAreVisited()
    {
        foreach (var i in Wells)
        {
            if (instance.Wells[i - 1].DueDay is { } due && due <= instance.Days)
                Model.Require($"due_{i}", Days.Take(due).Select(t => new Term(x[i, t], 1)), Sense.AtLeast, 1);
        }
    }
}
