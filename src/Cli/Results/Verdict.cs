using PrpUmp.Problem;
using PrpUmp.Problem.Files;
using PrpUmp.Problem.Solving;
using static PrpUmp.Documents.Figures;

namespace PrpUmp.Cli.Results;

/// <summary>What is known of someone's plan after checking it and, if it is valid, running the exact method from it.</summary>
/// <param name="Exact">Null for an invalid plan.</param>
internal sealed record Verdict(CheckResult Check, Plan? Exact)
{
    public Plan? Better => Exact is { Volume: { } best } && Volumes.Exceeds(best, Check.Volume) ? Exact : null;

    private string Name =>
        Exact is null ? "invalid"
        : Better is not null ? "not-optimal"
        : Exact.Status == PlanStatus.Optimal ? "optimal"
        : "within";

    private double? Shortfall => Better is { Volume: { } best } ? Volumes.Difference(best, Check.Volume) : null;

    private double? Gap => Name == "optimal" ? 0 : (Exact is null ? null : Exact with { StatedValue = Check.Value })?.Gap;

    public List<string> Lines() =>
        Name switch
        {
            "invalid" => PlanTables.BrokenRules(Check),
            "optimal" => [$"optimal: volume {Volume(Check.Volume)}"],
            "within" =>
            [
                $"within {Percent(Gap!.Value)} of the optimum: volume {Volume(Check.Volume)}, upper bound {Volume(Exact!.UpperBound!.Value)}",
            ],
            _ =>
            [
                $"not optimal: volume {Volume(Check.Volume)} is short by {Volume(Shortfall!.Value)} "
                    + $"({Percent(Shortfall.Value / Better!.Volume!.Value)}) of "
                    + (
                        Better.Status == PlanStatus.Optimal
                            ? $"the optimum, {Volume(Better.Volume.Value)}"
                            : $"a plan of {Volume(Better.Volume.Value)}; the optimum is at most {Volume(Better.UpperBound!.Value)}"
                    ),
            ],
        };

    public string ToJson()
    {
        using var writer = new StringWriter();
        writer.Write($"{{\n  \"format\": \"prpump-verdict/1\",\n  \"verdict\": {JsonText.Of(Name)},\n");
        writer.Write(
            $"  \"volume\": {JsonText.Of(Exact is null ? null : Check.Volume)},\n  \"upperBound\": {JsonText.Of(Exact?.UpperBound)},\n"
        );
        writer.Write($"  \"gap\": {JsonText.Of(Gap)},\n  \"shortfall\": {JsonText.Of(Shortfall)},\n  \"brokenRules\": ");
        JsonText.WriteLines(writer, Check.BrokenRules, "  ", JsonText.Of);
        writer.Write($",\n  \"betterPlan\": {(Better is null ? "null" : JsonText.Nested(PlanFile.ToJson(Better)))}\n}}\n");
        return writer.ToString();
    }
}
