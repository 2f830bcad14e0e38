using System.Reflection;
using System.Xml.Linq;
using NetArchTest.Rules;

namespace PrpUmp.Tests;

/// <summary>Which part may know of which. docs/architecture.md draws the same picture.</summary>
public class ArchitectureTests
{
    private const string Spreadsheets =
        "CsvHelper ExcelNumberFormat MimeKit.Core NPOI ExtendedNumerics.BigDecimal SixLabors.ImageSharp System.Security.Cryptography.Xml";

    // Everything that each project may bring with it, besides Problem.
    private static readonly Dictionary<string, string> Allowed = new()
    {
        ["Problem"] = "",
        ["Heuristics"] = "",
        ["Documents"] = Spreadsheets,
        ["Planning"] = $"Documents {Spreadsheets} SpreadCheetah",
        ["Model"] = "Heuristics Google.OrTools Google.Protobuf",
        ["Exact"] = "Heuristics",
        ["Bench"] =
            $"Heuristics Model Exact Documents Google.OrTools Google.Protobuf {Spreadsheets} BenchmarkDotNet MathNet.Numerics.Signed",
    };

    private static IEnumerable<string> Brings(string project) =>
        XDocument
            .Load(Repository.PathOf("src", project, $"{project}.csproj"))
            .Descendants()
            .SelectMany(item =>
                (item.Name.LocalName, (string)item.Attribute("Include")) switch
                {
                    ("PackageReference", var packages) => packages.Split(';'),
                    ("ProjectReference", var path) => Brings(Path.GetFileNameWithoutExtension(path))
                        .Append(Path.GetFileNameWithoutExtension(path)),
                    _ => [],
                }
            );

    [Test]
    public void AProjectBringsOnlyWhatItMay()
    {
        foreach (var (project, allowed) in Allowed)
            Assert.That(Brings(project).Distinct().Except(["Problem"]), Is.SubsetOf(allowed.Split(' ')), project);
        Assert.That(Brings("Reports"), Does.Contain("Bench").And.Not.Contain("Planning"));
    }

    [TestCase("Heuristics.Running", "Plans Scans Solutions Moves Crossing Grasp Search")]
    [TestCase("Heuristics.Plans", "Scans Solutions Moves Crossing Grasp Search")]
    [TestCase("Heuristics.Scans", "Solutions Moves Crossing Grasp Search")]
    [TestCase("Heuristics.Solutions", "Plans Moves Crossing Grasp Search")]
    [TestCase("Heuristics.Moves", "Plans Crossing Grasp Search")]
    [TestCase("Heuristics.Crossing", "Plans Moves Grasp Search")]
    [TestCase("Heuristics.Grasp", "Solutions Moves Crossing Search")]
    [TestCase("Heuristics.Search", "Plans Grasp")]
    [TestCase("Model.Native", "Linear Flow Peer")]
    [TestCase("Model.Linear", "Flow Peer")]
    [TestCase("Model.Flow", "Peer")]
    [TestCase("Exact.Simplex", "Rules Proofs Enumeration Duals Walks Pricing Trees Master Legs")]
    [TestCase("Exact.Rules", "Proofs Enumeration Duals Walks Pricing Trees Master Legs")]
    [TestCase("Exact.Enumeration", "Duals Walks Pricing Trees Master Legs")]
    [TestCase("Exact.Duals", "Walks Pricing Trees Master Legs")]
    [TestCase("Exact.Walks", "Pricing Trees Master Legs")]
    [TestCase("Exact.Pricing", "Trees Master Legs")]
    [TestCase("Exact.Trees", "Master Legs")]
    [TestCase("Exact.Master", "Legs")]
    [TestCase("Exact.Legs", "Master")]
    [TestCase("Documents.Sheets", "Workbooks Tables Pages")]
    [TestCase("Documents.Workbooks", "Tables Pages")]
    [TestCase("Documents.Tables", "Sheets Pages")]
    [TestCase("Planning.Tables", "Roads Calendar Dispatch")]
    [TestCase("Planning.Roads", "Dispatch")]
    [TestCase("Planning.Dispatch", "Tables Roads Calendar")]
    [TestCase("Planning.Calendar", "Roads Dispatch")]
    [TestCase("Bench.Runs", "Statistics Study Table1 Profiling")]
    [TestCase("Bench.Statistics", "Study Table1 Profiling")]
    [TestCase("Reports.Charts", "Sections")]
    public void AFolderIsAWall(string folder, string unknown)
    {
        var project = $"PrpUmp.{folder.Split('.')[0]}";
        var types = Types.InAssembly(Assembly.Load(project)).That().ResideInNamespace($"PrpUmp.{folder}");
        string[] others = [.. unknown.Split(' ').Select(name => $"{project}.{name}")];
        Assert.That(Assembly.Load(project).GetTypes().Select(type => type.Namespace), Is.SupersetOf(others.Append($"PrpUmp.{folder}")));
        Assert.That(types.ShouldNot().HaveDependencyOnAny(others).GetResult().FailingTypeNames ?? [], Is.Empty);
    }

    [Test]
    public void TheCheckerSharesNothingWithTheSolvers()
    {
        bool UsesSolving(string type) =>
            !Types
                .InAssembly(typeof(Checker).Assembly)
                .That()
                .HaveName(type)
                .ShouldNot()
                .HaveDependencyOn("PrpUmp.Problem.Solving")
                .GetResult()
                .IsSuccessful;
        Assert.That((UsesSolving(nameof(Checker)), UsesSolving(nameof(SolverRun))), Is.EqualTo((false, true)));
    }
}
