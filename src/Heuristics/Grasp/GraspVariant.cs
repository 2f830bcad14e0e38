namespace PrpUmp.Heuristics.Grasp;

/// <summary>G1 to G4 of the paper's section 5, with or without path relinking.</summary>
internal readonly record struct GraspVariant(int Number, bool Relinks)
{
    public static IEnumerable<GraspVariant> All => Enumerable.Range(0, 8).Select(i => new GraspVariant((i % 4) + 1, Relinks: i >= 4));

    public string Name => $"g{Number}{(Relinks ? "+pr" : "")}";

    public bool UsesPetals => Number <= 2;

    public bool SearchesDailyFirst => Number % 2 == 1;
}
