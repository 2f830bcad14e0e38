using PrpUmp.Bench.Runs;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Bench.Table1;

/// <summary>
/// The seconds in Table 1 of Gonçalves, Martins and Ochi: CPLEX 10 and G1–G4 on a 2.8 GHz Pentium 4, on their unpublished
/// instances.
/// </summary>
internal static class PaperTable1
{
    // A row for each of PaperSizes.Small.
    private static readonly double[][] Seconds =
    [
        [0.06, 0.01, 0.00, 0.00, 0.00],
        [0.43, 0.01, 0.01, 0.01, 0.01],
        [1.51, 0.02, 0.03, 0.03, 0.03],
        [216.38, 0.03, 0.03, 0.04, 0.03],
        [2.72, 0.02, 0.02, 0.03, 0.03],
        [148.53, 0.04, 0.04, 0.04, 0.04],
        [823.80, 0.05, 0.05, 0.06, 0.06],
        [0.22, 0.02, 0.01, 0.02, 0.02],
        [3.10, 0.03, 0.03, 0.03, 0.03],
        [123.93, 0.05, 0.05, 0.05, 0.05],
        [3294.11, 0.05, 0.07, 0.05, 0.04],
        [4366.10, 0.02, 0.02, 0.02, 0.06],
    ];

    /// <summary>CPLEX, then G1 to G4, for the paper's instance of the same size, if it has one.</summary>
    public static double[]? SecondsFor(InstanceSummary instance) =>
        PaperSizes
            .Small.Zip(Seconds)
            .FirstOrDefault(row =>
                (row.First.Wells, row.First.Days, row.First.Vehicles) == (instance.Wells, instance.Days, instance.Vehicles)
            )
            .Second;
}
