using Google.OrTools.LinearSolver;
using PrpUmp.Exact.Simplex;

namespace PrpUmp.Tests;

public class SimplexTests
{
    [TestCase(1e-7, true)]
    [TestCase(1e-3, false)]
    public void OnlyMoreThanRoundingErrorLeavesAProgramWithoutASolution(double shortfall, bool isSolved)
    {
        var lp = new LinearProgram();
        lp.AddColumn(gain: 1, 0, 1 - shortfall, [new Entry(lp.AddRow(1, 2, []), 1)]);
        Assert.That(lp.Solve(cutoff: -10, 100, () => false), Is.EqualTo(isSolved ? LpEnd.Optimal : LpEnd.CutOff));
    }

    [Test]
    public void AgreesWithGlopAsRowsColumnsAndLimitsChange()
    {
        var (solved, hopeless) = (0, 0);
        foreach (var random in Enumerable.Range(0, TinyInstances.Scaled(40)).Select(seed => new Random(seed)))
        {
            var lp = new LinearProgram();
            List<Entry> Among(List<Exact.Simplex.Variable> others) =>
                [.. others.Where(_ => random.Next(3) == 0).Select(other => new Entry(other, random.Next(-1, 4)))];
            for (var change = 0; change < 12; change++)
            {
                for (var added = 0; added < 4; added++)
                    lp.AddColumn(random.Next(-2, 9), 0, random.Next(1, 3), Among(lp.Rows));
                lp.AddRow(-random.Next(1, 9), random.Next(0, 6), Among(lp.Columns));
                lp.AddRow(random.Next(-3, 2), random.Next(2, 6), Among(lp.Columns));
                var limited = lp.Columns[random.Next(lp.Columns.Count)];
                limited.Lower = limited.Upper = random.Next(2);

                if (change % 5 == 4)
                    lp.Restart();
                var end = lp.Solve(cutoff: -1000, mostPivots: 10_000, () => false);
                if (ByGlop(lp) is not { } optimum)
                {
                    Assert.That(end, Is.EqualTo(LpEnd.CutOff));
                    hopeless++;
                    continue;
                }

                Assert.That(end, Is.EqualTo(LpEnd.Optimal));
                Assert.That(lp.Objective, Is.EqualTo(optimum).Within(1e-6));
                solved++;
                lp.Rows.ForEach(row => row.IsRemoved = row.IsBasic && random.Next(8) == 0);
                lp.Columns.ForEach(column => column.IsRemoved = !column.IsBasic && random.Next(8) == 0);
                lp.Sweep();
            }
        }

        Assert.That(Math.Min(solved, hopeless), Is.GreaterThan(20));
    }

    private static double? ByGlop(LinearProgram lp)
    {
        using var glop = Solver.CreateSolver("GLOP");
        var rows = lp.Rows.ToDictionary(row => row, row => glop.MakeConstraint(row.Lower, row.Upper));
        foreach (var column in lp.Columns)
        {
            var variable = glop.MakeNumVar(column.Lower, column.Upper, "");
            glop.Objective().SetCoefficient(variable, column.Gain);
            column.Entries.ForEach(entry => rows[entry.Other].SetCoefficient(variable, entry.Value));
        }

        glop.Objective().SetMaximization();
        return glop.Solve() == Solver.ResultStatus.OPTIMAL ? glop.Objective().Value() : null;
    }
}
