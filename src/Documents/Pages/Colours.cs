namespace PrpUmp.Documents.Pages;

/// <summary>Okabe and Ito's colours, which stay apart under colour blindness, and a grey.</summary>
internal static class Colours
{
    public const string Black = "#000000";
    public const string Orange = "#E69F00";
    public const string Sky = "#56B4E9";
    public const string Green = "#009E73";
    public const string Blue = "#0072B2";
    public const string Vermilion = "#D55E00";
    public const string Purple = "#CC79A7";
    public const string Grey = "#777777";

    public static IReadOnlyList<string> All { get; } = [Blue, Vermilion, Green, Purple, Orange, Sky, Black, Grey];
}
