using System.Text;
using PrpUmp.Planning;

namespace PrpUmp.Tests;

/// <summary>Reads tables of wells as a planner with one truck and three days would.</summary>
internal static class Planner
{
    public static string[] Flags { get; } = ["--service", "40", "--refill-days", "3", "--days", "3", "--vehicles", "1", "--shift", "480"];

    public static TableOptions Options { get; } = new() { Service = 40, RefillDays = 3 };

    public static string Case(string name) => Repository.PathOf("tests", "Planning", "Cases", name);

    public static Instance Read(byte[] bytes, TableOptions options = null, List<string> notes = null, string path = "w.csv") =>
        new TableReader((options ?? new()) with { Days = 3, Vehicles = 1, Shift = 480 }).Read(path, bytes, note => notes?.Add(note), out _);

    public static Instance Read(string text, TableOptions options = null, List<string> notes = null) =>
        Read(Encoding.UTF8.GetBytes(text), options, notes);

    public static Instance ReadCase(string name, TableOptions options = null, List<string> notes = null) =>
        Read(File.ReadAllBytes(Case(name)), options ?? Options, notes, Case(name));

    public static string Understood(byte[] bytes, TableOptions options = null)
    {
        new TableReader((options ?? Options) with { Days = 3, Vehicles = 1, Shift = 480 }).Read("w.csv", bytes, _ => { }, out var sentences);
        return string.Join(' ', sentences);
    }

    public static string Refusal(string text, TableOptions options = null) =>
        Assert.Throws<InputException>(() => Read(text, options)).Message;

    public static Outcome Solve(string path, params string[] more) => Prpump.Run(["solve", path, .. Flags, "--solver", "exact", .. more]);
}
