using PrpUmp.Problem.Generation;

namespace PrpUmp.Tests;

public class FieldShapeTests
{
    // The table of docs/formats.md.
    [TestCase("pads", 240, 14, 3, 30, 60, 2, 6, 6)]
    [TestCase("month", 300, 30, 2, 25, 60, 6, 20, 1)]
    [TestCase("quarter", 120, 90, 1, 30, 70, 4, 14, 1)]
    [TestCase("quick-stops", 400, 7, 2, 5, 10, 1, 4, 1)]
    [TestCase("remote", 150, 14, 3, 20, 45, 1, 6, 3)]
    [TestCase("big-fleet", 1200, 14, 12, 25, 60, 2, 9, 2)]
    public void AShapeHasItsSizeAndRanges(
        string name,
        int wells,
        int days,
        int vehicles,
        int quickest,
        int slowest,
        int soonest,
        int latest,
        int onPad
    )
    {
        var field = FieldGenerator.Generate(FieldShape.Named(name).Recipe(seed: 3));
        Assert.That((field.Wells.Count, field.Days, field.Vehicles, field.AllowIdle), Is.EqualTo((wells, days, vehicles, true)));
        Assert.That((field.Wells.Min(well => well.Service), field.Wells.Max(well => well.Service)), Is.EqualTo((quickest, slowest)));
        Assert.That((field.Wells.Min(well => well.RefillDays), field.Wells.Max(well => well.RefillDays)), Is.EqualTo((soonest, latest)));
        Assert.That(field.Wells.CountBy(well => well.Position.Value).Max(pad => pad.Value), Is.InRange(onPad, 2 * onPad));
        Assert.That(field.Wells.Select(well => well.Volume).Order().ElementAt(wells / 2), Is.EqualTo(12).Within(25).Percent);
    }
}
