namespace PrpUmp.Problem.Generation;

internal enum FillCurve
{
    /// <summary>The well approaches its full volume exponentially.</summary>
    Easing,

    /// <summary>The well fills evenly and then stops.</summary>
    Linear,
}

/// <summary>Turns a synthetic well into one that fills gradually, at first at the rate that would fill it in its refill time.</summary>
internal static class FillingWells
{
    /// <summary>After this many refill times an easing well lacks under 1 %, and its list ends.</summary>
    private const int EasingRefills = 5;

    /// <summary>Oil that is left in a well is worth less than its price, as it has yet to be fetched.</summary>
    private const double EndValueShare = 0.5;

    public static Well From(Well well, FillCurve curve, double price, Rng rng)
    {
        var refill = well.RefillDays + 1;
        double ShareAfter(double days) => curve == FillCurve.Linear ? days / refill : 1 - Math.Exp(-days / refill);

        // Rounding also hides the last-bit differences between platforms' exponentials.
        var listed = Enumerable.Range(1, curve == FillCurve.Linear ? refill : EasingRefills * refill);
        double[] fill = [.. listed.Select(days => Math.Round(well.Volume * ShareAfter(days), 2))];
        return well with
        {
            RefillDays = 0,
            Fill = fill,
            LastVisit = -rng.Next(2 * refill),
            EndValue = Array.ConvertAll(fill, volume => Math.Round(EndValueShare * price * volume, 6)),
        };
    }
}
