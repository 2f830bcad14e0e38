using PrpUmp.Heuristics.Plans;
using PrpUmp.Heuristics.Search;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

[Parallelizable(ParallelScope.All)]
public class FewRoadsTests
{
    [TestCase(2, double.PositiveInfinity, false)]
    [TestCase(20, double.PositiveInfinity, true)]
    [TestCase(20, 9999, true)]
    [TestCase(20, 400, false)]
    public void RoadsAreFewWhereMostLegsFitNoShift(int roadOneIn, double otherMinutes, bool areFew) =>
        Assert.That(new FlatInstance(OnRoads(roadOneIn, otherMinutes)).HasFewRoads(), Is.EqualTo(areFew));

    [TestCase(2, false)]
    [TestCase(20, true)]
    public void OvertimeIsLeftOutOnFewRoadsAlone(int roadOneIn, bool isLeftOut)
    {
        var field = OnRoads(roadOneIn, double.PositiveInfinity);
        var options = OneThread with { Iterations = 2000 };
        var without = SearchSettings.Default with { Parts = SearchParts.All & ~SearchParts.WithOvertime };
        double? Volume(SearchSettings settings) => new SearchSolver(settings).Solve(field, options).Plan.Volume;
        Assert.That(Volume(SearchSettings.Default) == Volume(without), Is.EqualTo(isLeftOut));
    }

    private static Instance OnRoads(int roadOneIn, double otherMinutes)
    {
        var random = new Random(1);
        var sites = Enumerable.Range(0, 201).ToList();
        double Minutes(int from, int to) =>
            from == to ? 0
            : random.Next(roadOneIn) == 0 ? random.Next(5, 40)
            : otherMinutes;
        var roads = new MatrixTravel([.. sites.Select(from => sites.Select(to => Minutes(from, to)).ToArray())]);
        return new Instance("", 3, 2, 480, [.. sites.Skip(1).Select(site => new Well($"{site}", random.Next(1, 1000), 10, 1))], roads);
    }
}
