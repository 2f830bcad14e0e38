namespace PrpUmp.Problem;

/// <summary>The largest input the product takes.</summary>
internal static class Limits
{
    public const int Wells = 50_000;
    public const int MatrixWells = 5_000;
    public const int Days = 366;
    public const int Vehicles = 100;
    public const int DaysSinceLastVisit = 1_000_000;
    public const int FileMegabytes = 256;

    /// <summary>Unpacked. A workbook is loaded whole, which takes about thirty times as much memory.</summary>
    public const int WorkbookMegabytes = 48;

    /// <summary>Caps volumes, times and coordinates, so that no sum or square of them overflows.</summary>
    public const double Magnitude = 1e15;
}
