using System.Globalization;

namespace PrpUmp.Tests;

/// <summary>Files of the checkout.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    public static Instance Edge(string name) => InstanceFile.Read(PathOf("tests", "Edge", $"{name}.json"));

    public static Instance Value(string name) => InstanceFile.Read(PathOf("tests", "Value", $"{name}.json"));

    public static Instance Small(string name) => InstanceFile.Read(PathOf("data", "small", $"{name}.json"));

    public static Instance Large(string name) => InstanceFile.Read(PathOf("data", "large", $"{name}.json"));

    /// <summary>Each edge case with its optimum from an independent exhaustive search; null where no plan exists.</summary>
    public static IEnumerable<object[]> EdgeOptima() => Optima("Edge");

    /// <summary>The same for the cases of the third version of the model.</summary>
    public static IEnumerable<object[]> ValueOptima() => Optima("Value");

    private static IEnumerable<object[]> Optima(string folder) =>
        File.ReadLines(PathOf("tests", folder, "optima.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells =>
                new object[] { cells[0], cells[1] == "infeasible" ? null : double.Parse(cells[1], CultureInfo.InvariantCulture) }
            );

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PrpUmp.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
