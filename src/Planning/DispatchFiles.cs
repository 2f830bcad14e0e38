using System.Text;
using PrpUmp.Documents;
using PrpUmp.Planning.Dispatch;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning;

/// <summary>Writes what a planner hands over: the dispatch sheet, the map page and, for latitudes and longitudes, GeoJSON.</summary>
public static class DispatchFiles
{
    internal static IReadOnlyList<string> Names { get; } = ["dispatch.csv", "dispatch.xlsx", "plan.geojson", "plan.html"];

    /// <summary>Checks a plan from any source, and replaces the folder's dispatch files together or not at all.</summary>
    /// <returns>The names of the files written. Those of an earlier plan that this one lacks are removed.</returns>
    /// <exception cref="InputException">The plan breaks a rule, or a file cannot be written.</exception>
    public static IReadOnlyList<string> Write(Instance instance, Plan plan, string folder, DispatchOptions? options = null)
    {
        var files = Of(instance, plan, options ?? new());
        AtomicFile.WriteAll([.. files.Select(file => (Path.Combine(folder, file.Name), file.Write))]);
        return [.. files.Where(file => file.Write is not null).Select(file => file.Name)];
    }

    /// <summary>Each file by name, with no content where this plan has none.</summary>
    internal static List<(string Name, Action<Stream>? Write)> Of(Instance instance, Plan plan, DispatchOptions options)
    {
        static Action<Stream> Text(Func<string> text) => stream => stream.Write(Encoding.UTF8.GetBytes(text()));

        var check = Checker.Check(instance, plan);
        if (!check.IsValid)
            throw new InputException(
                $"cannot dispatch a plan that breaks {Figures.Count(check.BrokenRules.Count, "rule")}: {check.BrokenRules[0]}"
            );

        var timetable = new Timetable(instance, plan with { Volume = check.Volume, StatedValue = check.Value }, options);
        var reasons = timetable.Reasons();
        Action<Stream>?[] writers =
        [
            Text(() => DispatchSheet.ToCsv(timetable)),
            DispatchSheet.FitsWorkbook(timetable)
                ? stream => DispatchSheet.WriteWorkbookAsync(timetable, stream).GetAwaiter().GetResult()
                : null,
            instance.IsOnGlobe ? stream => GeoJson.Write(timetable, reasons, stream) : null,
            Text(() => PlanPage.Render(timetable, reasons)),
        ];
        return [.. Names.Zip(writers)];
    }
}
