using System.Text;
using PrpUmp.Problem;

namespace PrpUmp.Reports;

/// <summary>The files of <c>solve --out</c>. The plan file is written first and alone, so that no fault with the larger ones loses it.</summary>
internal static class PlanFolder
{
    public const string InstanceName = "instance.json";
    public const string PlanName = "plan.json";

    public static IReadOnlyList<string> Names { get; } =
    [InstanceName, "dispatch.csv", "dispatch.xlsx", "plan.geojson", "plan.html", PlanName];

    public static void WritePlan(Plan plan, string folder) => PlanFile.Write(plan, Path.Combine(folder, PlanName));

    /// <summary>Replaces the other files together, or not at all.</summary>
    /// <returns>The names of the files written.</returns>
    public static List<string> WriteRest(Timetable timetable, string folder)
    {
        static Action<Stream> Text(Func<string> text) => stream => stream.Write(Encoding.UTF8.GetBytes(text()));

        var hasPlan = timetable.Plan.Volume is not null;
        var reasons = timetable.Reasons();
        Action<Stream>?[] writers =
        [
            AtomicFile.AsText(writer => InstanceJsonWriter.Write(timetable.Instance, writer)),
            hasPlan ? Text(() => DispatchSheet.ToCsv(timetable)) : null,
            hasPlan && DispatchSheet.FitsWorkbook(timetable)
                ? stream => DispatchSheet.WriteWorkbookAsync(timetable, stream).GetAwaiter().GetResult()
                : null,
            hasPlan && timetable.Instance.IsOnGlobe ? stream => GeoJson.Write(timetable, reasons, stream) : null,
            hasPlan ? Text(() => PlanPage.Render(timetable, reasons)) : null,
        ];
        AtomicFile.WriteAll([.. Names.Zip(writers, (name, write) => (Path.Combine(folder, name), write))]);
        return [.. Names.Zip(writers).Where(file => file.Second is not null).Select(file => file.First)];
    }
}
