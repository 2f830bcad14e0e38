using System.Diagnostics;
using PrpUmp.Heuristics.Plans;

namespace PrpUmp.Tests;

/// <summary>The program as a process of its own, on a machine that is different, short of something, or ending it.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
public class MachineTests
{
    private static readonly string Fifty = Repository.PathOf("data", "large", "Inst02.json");

    [TestCase("search", "2000")]
    [TestCase("exact", "40")]
    public void ThePlanDoesNotDependOnTheVectorWidth(string solver, string iterations)
    {
        string PlanOn(int bits) =>
            Tools
                .Run(
                    ["dotnet", Prpump.Dll, "solve", Fifty, "--solver", solver, "--iterations", iterations, "--threads", "1"],
                    null,
                    $"DOTNET_MaxVectorTBitWidth={bits}"
                )
                .Out.Split('(')[0];
        Assert.That(PlanOn(128), Does.Contain("volume").And.EqualTo(PlanOn(512)));
    }

    [TestCase("exact", "INT")]
    [TestCase("milp-scip", "TERM")]
    [TestCase("milp-cpsat", "INT")]
    [TestCase("search", "HUP")]
    public void ASignalEndsTheRunWithItsBestPlanWritten(string solver, string signal)
    {
        // The first line of progress shows that the solver is deep in its work. A test run started in the background ignores SIGINT.
        using var scratch = new Scratch();
        var path = solver.StartsWith("milp", StringComparison.Ordinal) ? Repository.PathOf("data", "small", "I15-3-1.json") : Fifty;
        PlanFile.Write(Solving.Solve("g1", InstanceFile.Read(path), Solving.OneThread with { Iterations = 1 }), scratch["start.json"]);
        string[] line =
        [
            "--default-signal",
            "dotnet",
            Prpump.Dll,
            "solve",
            path,
            "--solver",
            solver,
            "--threads",
            "1",
            "--time-limit",
            "60",
            "--start",
            scratch["start.json"],
            "--out",
            scratch.Folder,
        ];
        using var process = Process.Start(
            new ProcessStartInfo("env", line) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        process.StandardError.ReadLine();
        Tools.Run(["sh", "-c", $"kill -{signal} {process.Id}"]);
        process.WaitForExit();

        var plan = PlanFile.Read(scratch["plan.json"]);
        Assert.That((process.ExitCode, plan.Status, plan.Seconds < 59), Is.EqualTo((130, PlanStatus.Feasible, true)));
    }

    [Test]
    public void WithoutTheNativeLibraryOurOwnSolversStillWork()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["bin"]);
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory))
            File.Copy(file, scratch[$"bin/{Path.GetFileName(file)}"]);
        Outcome Run(params string[] args) => Tools.Run(["dotnet", scratch["bin/prpump.dll"], .. args]);

        Assert.That(Run("--version"), Has.Property("Code").Zero.And.Property("Out").Contains("without OR-Tools"));
        Assert.That(Run("solve", Fifty, "--iterations", "10").Code, Is.Zero);
        Assert.That(Run("solve", Fifty, "--solver", "exact", "--iterations", "30").Code, Is.Zero);
        foreach (
            var refused in new[]
            {
                Run("solve", Fifty, "--solver", "milp-scip"),
                Run("compare", Fifty, "--solvers", "ortools-routing", "--out", scratch["out"]),
            }
        )
            Assert.That(
                refused,
                Has.Property("Code")
                    .EqualTo(2)
                    .And.Property("Error")
                    .Contains("cannot be loaded")
                    .And.Property("Error")
                    .Not.Contains(" at ")
            );
        Assert.That(Directory.GetFiles(scratch["out/runs"]), Is.Empty, "the fault is the machine's, so no run is stored as failed");
    }

    [Test]
    public void OutOfMemoryIsOneMessage()
    {
        var outcome = Tools.Run(["dotnet", Prpump.Dll, "generate", "--wells", "5000", "--roads"], null, "DOTNET_GCHeapHardLimit=0x6000000");
        Assert.That((outcome.Code, outcome.Error.TrimEnd().Count(c => c == '\n')), Is.EqualTo((2, 0)));
        Assert.That(outcome.Error, Does.StartWith("error: out of memory"));
    }
}
