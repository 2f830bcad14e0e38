using System.CommandLine;
using PrpUmp.Bench;
using PrpUmp.Cli.Screen;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem.Catalogue;

namespace PrpUmp.Cli.Commands;

internal sealed class SolversCommand(Terminal terminal)
    : ProductCommand(terminal, "solvers", "List every solver, with the settings that may follow its name.", "solvers")
{
    protected override int Run(ParseResult arguments)
    {
        var kinds = Solvers.Kinds;
        Terminal.Show(
            new TextTable("Solvers", ["solver", "what it is"], [.. kinds.Select(kind => new Cell[] { kind.Name, kind.Summary })])
        );

        Cell[] Line(Setting setting)
        {
            var takers = kinds.Where(kind => kind.Settings.Contains(setting)).Select(kind => kind.Name).ToList();
            var of = takers.Count == kinds.Count ? "every solver" : string.Join(", ", takers);
            return [setting.Name, Cell.Exact(setting.Default), Cell.Figure($"{setting.Range}"), of, setting.Meaning];
        }

        var settings = kinds.SelectMany(kind => kind.Tuning).Distinct().Append(Setting.TimeLimit).Append(Setting.Iterations);
        Terminal.Show(
            new TextTable("Settings", ["setting", "default", "range", "of", "meaning"], [.. settings.Select(Line)])
            {
                Notes =
                [
                    "Settings follow a solver's name wherever it is given, as in g4+pr:alpha=0.5:elite=8 or search:time-limit=2. "
                        + "A solver with a time limit or iterations of its own ignores both --time-limit and --iterations.",
                ],
            }
        );
        return ExitCode.Done;
    }
}
