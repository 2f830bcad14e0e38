namespace PrpUmp.Problem.Solving;

/// <summary>Proves, one well at a time, that its pins or its longest gap cannot be kept.</summary>
internal sealed class PinsAndGaps(Instance instance, DepotTrips trips)
{
    private const string PinRemedy = "Move or drop the pin, or lift what keeps the well from a visit.";

    /// <returns>Null if no well rules out a plan by itself.</returns>
    public Conflict? FindConflict()
    {
        for (var site = 1; site <= instance.Wells.Count; site++)
        {
            var well = instance.Wells[site - 1];
            if (well.HasValueRules && (OfPins(site, well) ?? OfGap(well)) is { } conflict)
                return conflict;
        }

        return null;
    }

    private Conflict? OfPins(int site, Well well)
    {
        Pin? previous = null;
        foreach (var pin in well.Pins.Where(pin => pin.Day <= instance.Days))
        {
            Conflict Pinned(string rest) => new(name => $"Well \"{well.Id}\" is pinned to {name(pin.Day)}{rest}", PinRemedy);
            if (!trips.MayVisit(site, pin.Day))
                return Pinned($", but on that day {trips.Obstacle(site, pin.Day)}");
            if (pin.Vehicle is { } vehicle && instance.ShiftOf(pin.Day, vehicle) is var shift)
            {
                if (shift == 0 || trips.Alone(site) > DepotTrips.Widened(shift))
                    return Pinned($" and vehicle {vehicle}, {(shift == 0 ? "which is off" : "whose shift is too short to reach it")}");

                // Of a day's pins, one without a vehicle comes first.
                if (previous is { Vehicle: { } other } && previous.Value.Day == pin.Day)
                    return Pinned($" with both vehicle {other} and vehicle {vehicle}, but no well is visited twice in a day");
            }

            if (previous is { Day: var before } && before < pin.Day && pin.Day - before <= well.RefillDays)
                return new(
                    name => $"Well \"{well.Id}\" is pinned to {name(before)} and to {name(pin.Day)}, when it is still refilling",
                    "Move or drop one of the two pins."
                );
            previous = pin;
        }

        return null;
    }

    // With a gap within the refill, a well's first visit must also be its last, and so come too late to ask for another.
    private Conflict? OfGap(Well well)
    {
        var due = Math.Min(well.DueDay ?? int.MaxValue, well.Pins is [var first, ..] ? first.Day : int.MaxValue);
        return well.LongestGap is { } gap && gap <= well.RefillDays && due <= instance.Days - gap
            ? new(
                name =>
                    $"Well \"{well.Id}\" must be visited by {name(due)}, and again within its longest gap of {gap}, "
                    + "when it is still refilling",
                "Make its longestGap more than its refillDays."
            )
            : null;
    }
}
