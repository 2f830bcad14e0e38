namespace PrpUmp.Problem.Generation;

/// <summary>
/// Recipes with the sizes of the paper's Tables 1 and 2. A seed is 1000 times the table's number plus the row's,
/// a rule that leaves nothing to pick.
/// </summary>
internal static class PaperSizes
{
    private static readonly (int Wells, int Days, int Vehicles)[] Table1 =
    [
        (5, 1, 1),
        (10, 1, 1),
        (10, 2, 1),
        (10, 2, 2),
        (13, 1, 1),
        (13, 2, 1),
        (13, 2, 2),
        (14, 1, 1),
        (14, 1, 2),
        (14, 2, 2),
        (14, 3, 2),
        (15, 3, 1),
    ];

    private static readonly (int Wells, int Days, int Vehicles)[] Table2 =
    [
        (50, 10, 2),
        (50, 7, 2),
        (50, 7, 2),
        (50, 10, 2),
        (50, 5, 2),
        (100, 15, 3),
        (100, 10, 3),
        (150, 14, 2),
        (150, 7, 2),
        (200, 10, 2),
        (250, 10, 3),
        (250, 10, 3),
        (400, 10, 3),
        (500, 15, 3),
        (700, 10, 3),
        (800, 10, 2),
        (1000, 10, 2),
    ];

    public static IReadOnlyList<FieldRecipe> Small { get; } =
    [
        .. Table1.Select(
            (size, row) =>
                new FieldRecipe(
                    $"I{size.Wells:00}-{size.Days}-{size.Vehicles}",
                    size.Wells,
                    size.Days,
                    size.Vehicles,
                    FieldLayout.Uniform,
                    1001 + row
                )
        ),
    ];

    public static IReadOnlyList<FieldRecipe> Large { get; } =
    [
        .. Table2.Select(
            (size, row) => new FieldRecipe($"Inst{row + 1:00}", size.Wells, size.Days, size.Vehicles, FieldLayout.Clustered, 2001 + row)
        ),
    ];
}
