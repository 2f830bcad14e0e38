using Google.OrTools.Sat;

namespace PrpUmp.Model.Linear;

/// <summary>
/// Solves a <see cref="LinearModel"/> with CP-SAT, which knows only integers. Rounding always relaxes the model,
/// so the bound holds and the caller checks the solution. Continuous columns must be able to take whole values.
/// </summary>
internal static class CpSat
{
    private const double RowResolution = 1e6;
    private const double ObjectiveResolution = 1e14;

    /// <summary>Effort is deterministic time, CP-SAT's own count of work. Its limit on conflicts starts afresh in each internal solve.</summary>
    private const double EffortPerTimeUnit = 1000;

    public static MilpAnswer Solve(MilpRequest request)
    {
        var model = new CpModel();
        var scale = LoadColumns(request, model.Model);
        foreach (var row in request.Model.Rows)
        {
            if (request.ShouldStop())
                return MilpAnswer.Nothing;
            model.Model.Constraints.Add(new ConstraintProto { Linear = InIntegers(row) });
        }

        using var solver = new CpSolver { StringParameters = Settings(request) };
        using var listener = new Listener(request);
        var status = Interruption.During(() => solver.Solve(model, listener), request.ShouldStop, solver.StopSearch);

        if (status == CpSolverStatus.ModelInvalid)
            throw new InvalidOperationException($"CP-SAT refused the model: {model.Validate()}");

        // Without a solution the reported bound may be a placeholder.
        var answer = status is CpSolverStatus.Infeasible or CpSolverStatus.Unknown
            ? MilpAnswer.Nothing with { Proved = status == CpSolverStatus.Infeasible }
            : new MilpAnswer(status == CpSolverStatus.Optimal, ValuesOf(solver.Response!), solver.BestObjectiveBound / scale);
        return answer with { Effort = (long)Math.Round(solver.Response!.DeterministicTime * EffortPerTimeUnit) };
    }

    private static string Settings(MilpRequest request)
    {
        List<string> settings =
        [
            "catch_sigint_signal:false",
            "linearization_level:2",
            $"random_seed:{request.Seed & 0xFFFFFFF}",
            $"num_workers:{request.Threads}",
        ];

        // Only an interleaved parallel search repeats by seed. It looks at the total between batches, so those are kept small.
        if (request.Effort is { } effort)
        {
            settings.Add(Invariant($"max_deterministic_time:{effort / EffortPerTimeUnit:0.000}"));
            settings.Add($"interleave_search:{(request.Threads > 1 ? "true" : "false")} interleave_batch_size:{request.Threads}");
        }

        if (request.SecondsLeft() is var seconds and < 1e9)
            settings.Add(Invariant($"max_time_in_seconds:{Math.Max(0.001, seconds):0.000}"));
        return string.Join(' ', settings);
    }

    /// <returns>The factor by which the objective was scaled.</returns>
    private static double LoadColumns(MilpRequest request, CpModelProto model)
    {
        var columns = request.Model.Columns;
        var total = columns.Sum(column => column.Objective);
        var exact = request.ObjectiveStep > 0 && total / request.ObjectiveStep <= ObjectiveResolution;
        var scale = exact ? 1 / request.ObjectiveStep : ObjectiveResolution / total;

        // CP-SAT minimises; a factor of -1 turns its answers back.
        model.Objective = new CpObjectiveProto { ScalingFactor = -1 };
        for (var i = 0; i < columns.Count; i++)
        {
            model.Variables.Add(new IntegerVariableProto { Domain = { 0, (long)columns[i].Upper } });
            if (columns[i].Objective == 0)
                continue;
            model.Objective.Vars.Add(i);
            model.Objective.Coeffs.Add(
                -(long)(exact ? Math.Round(columns[i].Objective * scale) : Math.Ceiling(columns[i].Objective * scale))
            );
        }

        if (request.Hint is { } hint)
            model.SolutionHint = new PartialVariableAssignment
            {
                Vars = { Enumerable.Range(0, hint.Length) },
                Values = { hint.Select(value => (long)value) },
            };
        return scale;
    }

    private static LinearConstraintProto InIntegers(Row row)
    {
        var whole = double.IsInteger(row.Bound) && row.Bound <= RowResolution && row.Terms.All(term => double.IsInteger(term.Coefficient));
        if (!whole && (row.Sense != Sense.AtMost || row.Bound <= 0))
            throw new InvalidOperationException($"The row {row.Name} cannot be relaxed by rounding down.");

        var scale = whole ? 1 : RowResolution / row.Bound;
        var bound = (long)Math.Ceiling(row.Bound * scale);
        return new LinearConstraintProto
        {
            Vars = { row.Terms.Select(term => term.Column) },
            Coeffs = { row.Terms.Select(term => (long)Math.Floor(term.Coefficient * scale)) },
            Domain = { row.Sense == Sense.AtMost ? long.MinValue : bound, row.Sense == Sense.AtLeast ? long.MaxValue : bound },
        };
    }

    private static double[] ValuesOf(CpSolverResponse response) => [.. response.Solution.Select(value => (double)value)];

    private sealed class Listener(MilpRequest request) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => request.OnSolution?.Invoke(ValuesOf(Response()));
    }
}
