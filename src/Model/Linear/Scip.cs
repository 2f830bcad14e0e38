using Google.OrTools.LinearSolver;

namespace PrpUmp.Model.Linear;

/// <summary>Solves a <see cref="LinearModel"/> with SCIP, on one thread: its parallel mode is not reliable.</summary>
internal static class Scip
{
    public static MilpAnswer Solve(MilpRequest request)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var scale = ObjectiveScale(request);
        if (Load(request, solver, scale) is not { } variables)
            return MilpAnswer.Nothing;

        List<string> settings = ["misc/catchctrlc = FALSE", $"randomization/randomseedshift = {request.Seed & 0xFFFFFFF}"];
        if (request.Effort is { } nodes)
            settings.Add($"limits/totalnodes = {nodes}");
        if (request.Target is { } target)
            settings.Add(Invariant($"limits/primal = {Math.Clamp(target * scale, 0, 1e19)}"));
        if (!solver.SetSolverSpecificParametersAsString(string.Join('\n', settings)))
            throw new InvalidOperationException("SCIP refused its settings.");
        if (request.Hint is { } hint)
            solver.SetHint(new MPVariableVector(variables), hint);
        if (request.SecondsLeft() is var seconds and < 1e9)
            solver.SetTimeLimit(Math.Max(1, (long)(seconds * 1000)));

        // The default gap of 1e-4 would count as optimal.
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var status = Interruption.During(() => solver.Solve(parameters), request.ShouldStop, () => solver.InterruptSolve());

        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            return MilpAnswer.Nothing with { Proved = status == Solver.ResultStatus.INFEASIBLE, Effort = Math.Max(0, solver.Nodes()) };

        var bound = solver.Objective().BestBound();
        return new MilpAnswer(
            status == Solver.ResultStatus.OPTIMAL,
            [.. variables.Select(variable => variable.SolutionValue())],
            Math.Abs(bound) < 1e19 ? bound / scale : double.PositiveInfinity
        )
        {
            Effort = Math.Max(0, solver.Nodes()),
        };
    }

    // SCIP's tolerances are absolute, so the smallest difference that matters should be about 1.
    private static double ObjectiveScale(MilpRequest request)
    {
        var largest = request.Model.Columns.Select(column => column.Objective).DefaultIfEmpty().Max();
        return request.ObjectiveStep > 0 ? 1 / request.ObjectiveStep
            : largest > 0 ? 1e6 / largest
            : 1;
    }

    private static Variable[]? Load(MilpRequest request, Solver solver, double scale)
    {
        var objective = solver.Objective();
        objective.SetMaximization();
        var variables = new Variable[request.Model.Columns.Count];
        for (var i = 0; i < variables.Length; i++)
        {
            var column = request.Model.Columns[i];
            variables[i] = solver.MakeVar(0, column.Upper, column.IsInteger, "");
            if (column.Objective != 0)
                objective.SetCoefficient(variables[i], column.Objective * scale);
        }

        foreach (var row in request.Model.Rows)
        {
            if (request.ShouldStop())
                return null;
            var constraint = solver.MakeConstraint(
                row.Sense == Sense.AtMost ? double.NegativeInfinity : row.Bound,
                row.Sense == Sense.AtLeast ? double.PositiveInfinity : row.Bound
            );
            foreach (var term in row.Terms)
                constraint.SetCoefficient(variables[term.Column], term.Coefficient);
        }

        return variables;
    }
}
