using PrpUmp.Bench;
using PrpUmp.Bench.Runs;
using static PrpUmp.Tests.Solving;

namespace PrpUmp.Tests;

public class SettingTests
{
    private static readonly Instance Wells = Field(80, 8, 1);

    private static IEnumerable<string> Tunable => Solvers.Kinds.Where(kind => kind.Tuning.Length > 0).Select(kind => kind.Name);

    [TestCaseSource(nameof(Tunable))]
    public void EverySettingChangesThePlanAndItsDefaultDoesNot(string name)
    {
        string PlanOf(string solver) =>
            string.Join(
                ' ',
                Enumerable
                    .Range(1, 3)
                    .Select(seed =>
                        Solve(solver, Wells, OneThread with { Iterations = name == "search" ? 20_000 : 40, Seed = seed }).Volume
                    )
            );
        var plain = PlanOf(name);
        foreach (var setting in Solvers.Kinds.Single(kind => kind.Name == name).Tuning)
        {
            string With(double? value) => PlanOf(FormattableString.Invariant($"{name}:{setting.Name}={value}"));
            Assert.That(With(setting.Default), Is.EqualTo(plain), setting.Name);
            Assert.That(new[] { With(setting.Least), With(setting.Most) }, Has.Some.Not.EqualTo(plain), setting.Name);
        }
    }

    [Test]
    public void ASolversOwnBudgetReplacesTheCampaigns()
    {
        using var scratch = new Scratch();
        var line = new[]
        {
            "compare",
            Repository.PathOf("data", "large", "Inst02.json"),
            "--iterations",
            "3",
            "--out",
            scratch.Folder,
            "--solvers",
        };
        Assert.That(Prpump.Run([.. line, "g1,G1:iterations=7,search:time-limit=0.3"]).Prose, Does.Contain("The budgets differ"));

        var runs = new RunStore(scratch.Folder, Assert.Fail).Load();
        Assert.That(
            runs.Select(run => (run.Plan.Solver, run.Settings.TimeLimit, run.Settings.Iterations)),
            Is.EqualTo(
                new (string, double?, long?)[] { ("g1", null, 3), ("g1:iterations=7", null, 7), ("search:time-limit=0.3", 0.3, null) }
            )
        );
        Assert.That(runs[1].Iterations, Is.EqualTo(7));
    }

    [TestCase("g4:alpah=0.5", "did you mean alpha?")]
    [TestCase("g4:elite=8", "g4 has no setting \"elite\"; it takes alpha, nominees")]
    [TestCase("g4:alpha=1.5", "a number from 0 to 1")]
    [TestCase("g4:alpha=NaN", "a number from 0 to 1")]
    [TestCase("g4:alpha", "write alpha= and then")]
    [TestCase("g4+pr:elite=2.5", "a whole number from 1 to 100")]
    [TestCase("g4:alpha=0:alpha=1", "alpha is set twice")]
    [TestCase("g9:alpha=0", "there is no solver \"g9\"")]
    public void AWrongSettingIsNamed(string text, string message) =>
        Assert.That(() => Solvers.Named(text), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void TheListShowsEveryRange() =>
        Assert.That(Prpump.Run("solvers").Out, Does.Match(@"alpha +0\.3 +0 to 1 +g3, g4").And.Match(@"elite +4 +1 to 100"));
}
