using PrpUmp.Documents.Tables;
using PrpUmp.Problem;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Cli.Results;

/// <summary>A plan in words and as a table.</summary>
internal static class PlanTables
{
    public static string Summary(Plan plan)
    {
        var bound = plan.UpperBound is { } value ? $", upper bound {Volume(value)}" : "";
        var gap = plan is { Gap: { } shortfall, UpperBound: { } most } ? $", gap {Gap(shortfall, most)}" : "";
        var outcome =
            plan.Volume is { } volume ? Worth(volume, plan.Value)
            : plan.Status == PlanStatus.Infeasible ? "no plan exists"
            : "no plan was found";
        return $"{plan.Instance}: {PlanFile.NameOf(plan.Status)}, {outcome}{bound}{gap} ({plan.Solver}, {Short(plan.Seconds ?? 0)} s)";
    }

    public static List<string> BrokenRules(CheckResult check) =>
        [
            $"invalid: {Count(check.BrokenRules.Count, "broken rule")}",
            .. check.BrokenRules.Select(rule => $"  {rule}{CheckResult.AdviceOn(rule)}"),
        ];

    public static TextTable Routes(Plan plan, Instance instance, IReadOnlyList<string> names) =>
        new(
            "Routes",
            ["day", "vehicle", "minutes", "wells"],
            [
                .. plan.Days.SelectMany(
                    day => day.Routes,
                    (day, route) =>
                        new Cell[]
                        {
                            Cell.Exact(day.Day),
                            names.Count > 0 ? names[route.Vehicle - 1] : Cell.Exact(route.Vehicle),
                            Cell.Figure($"{route.Minutes:0.0}"),
                            route.Wells.Count > 0 ? string.Join(", ", route.Wells)
                            : instance.ShiftOf(day.Day, route.Vehicle) > 0 ? "(idle)"
                            : "(off)",
                        }
                ),
            ]
        );
}
