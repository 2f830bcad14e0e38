using PrpUmp.Bench;
using PrpUmp.Heuristics;
using PrpUmp.Heuristics.Plans;
using PrpUmp.Reports;

namespace PrpUmp.Tests;

public class LibraryExample
{
    [Test]
    public void ANewHeuristicIsComparedWithTheBuiltInOnes()
    {
        using var scratch = new Scratch();
        var (path, folder) = (Repository.PathOf("data", "large", "Inst05.json"), scratch.Folder);

        // docs: compare
        ISolver[] solvers = [new RichestFirst(), Solvers.Named("g4"), Solvers.Named("search")];
        var campaign = new Campaign([InstanceFile.Read(path)], solvers)
        {
            Runs = 3,
            Jobs = 2,
            Options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(0.5), Threads = 1 },
        };
        campaign.Run(folder);
        var conclusion = Report.Write(folder);
        // docs: end

        Assert.That(
            conclusion,
            Does.Contain("a time limit of 0.5 s").And.Not.Contain("richest-first has the smallest").And.Not.Contain("failed")
        );
        Assert.That(
            File.ReadLines(scratch["runs.csv"]).Count(line => line.Contains(",richest-first,") && line.Contains(",feasible,")),
            Is.EqualTo(3)
        );
    }

    [Test]
    public void TheDocsShowThisVeryCode()
    {
        static string Squeezed(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c)));

        var page = Squeezed(File.ReadAllText(Repository.PathOf("docs", "library.md")));
        var snippets = File.ReadAllText(Repository.PathOf("tests", "Docs", "LibraryExample.cs"))
            .Split("// docs" + ": ")
            .Skip(1)
            .Where(part => !part.StartsWith("end", StringComparison.Ordinal))
            .Select(part => part[part.IndexOf('\n')..])
            .ToList();
        Assert.That(snippets, Has.Count.EqualTo(2));
        foreach (var snippet in snippets)
            Assert.That(page, Does.Contain(Squeezed(snippet)));
    }
}

// docs: solver
internal sealed class RichestFirst : ISolver
{
    public string Name => "richest-first";

    public void Run(SolverRun run)
    {
        var instance = run.Instance;
        var readyOn = instance.Wells.Select(well => well.FirstDay).ToArray();
        var routes = new List<List<int>>();
        for (var i = 0; i < instance.Days * instance.Vehicles; i++)
        {
            var day = 1 + (i / instance.Vehicles);
            var route = new List<int>();
            var minutes = 0.0;
            foreach (var (index, well) in instance.Wells.Index().OrderByDescending(each => each.Item.Volume))
            {
                var site = index + 1;
                var leaving = minutes + instance.Minutes(route.LastOrDefault(), site) + well.Service;
                if (readyOn[index] > day || leaving + instance.Minutes(site, 0) > instance.Shift)
                    continue;
                route.Add(site);
                minutes = leaving;
                readyOn[index] = day + well.RefillDays + 1;
            }

            routes.Add(route);
        }

        run.Offer(routes);
        run.Improve(HeuristicSolvers.Named("search:iterations=100"), routes);
    }
}
// docs: end
