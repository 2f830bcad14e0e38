namespace PrpUmp.Problem;

/// <summary>What makes an instance well formed. Places are named as in the instance file.</summary>
internal static class InstanceRules
{
    /// <param name="rows">The shifts by day and vehicle, if they are not one number.</param>
    public static void EnforceFleet(int days, int vehicles, double shift, double[][]? rows)
    {
        Within("days", days, 1, Limits.Days);
        Within("vehicles", vehicles, 1, Limits.Vehicles);
        if (rows is null)
        {
            Positive("shift", shift);
            return;
        }

        if (rows.Length != days)
            throw Fault("shift", $"needs a row for each day, which makes {days}, and has {rows.Length}");
        foreach (var (day, row) in rows.Index())
        {
            if (row.Length != vehicles)
                throw Fault($"shift[{day}]", $"needs an entry for each vehicle, which makes {vehicles}, and has {row.Length}");
            foreach (var (vehicle, minutes) in row.Index().Where(entry => entry.Item is not (>= 0 and <= Limits.Magnitude)))
                Within($"shift[{day}][{vehicle}]", minutes, 0, Limits.Magnitude);
        }
    }

    public static void EnforceField(Instance instance)
    {
        if (instance.Wells.Count > Limits.Wells)
            throw Fault("wells", $"more than the limit of {Limits.Wells} wells");

        EnforceTravel(instance);
        Within("economics.price", instance.Economics.Price, 0, Limits.Magnitude);
        Within("economics.perMinute", instance.Economics.PerMinute, 0, Limits.Magnitude);
        Within("economics.perRoute", instance.Economics.PerRoute, 0, Limits.Magnitude);
        EnforcePosition("depot", instance.Depot, instance.Travel);
        if (instance.EndDepot is not null)
            EnforcePosition("endDepot", instance.EndDepot, instance.Travel);

        var firstWith = new Dictionary<string, int>();
        for (var i = 0; i < instance.Wells.Count; i++)
        {
            var well = instance.Wells[i];
            if (string.IsNullOrWhiteSpace(well.Id))
                throw Fault($"wells[{i}].id", "must not be blank");
            if (!firstWith.TryAdd(well.Id, i))
                throw Fault($"wells[{i}].id", $"\"{well.Id}\" is already the id of wells[{firstWith[well.Id]}]");

            var place = $"wells[{i}] (\"{well.Id}\")";
            if (well.HasValueRules)
                EnforceValueRules(place, well, instance.Vehicles);
            Within($"{place}.volume", well.Volume, 0, Limits.Magnitude);
            Within($"{place}.service", well.Service, 0, Limits.Magnitude);
            Within($"{place}.refillDays", well.RefillDays, 0, int.MaxValue);
            Within($"{place}.firstDay", well.FirstDay, 1, int.MaxValue);
            if (well.DueDay is { } due)
                Within($"{place}.dueDay", due, 1, int.MaxValue);
            if (well.ClosedDays is [var earliest, ..])
                Within($"{place}.closedDays", earliest, 1, int.MaxValue);
            EnforcePosition(place, well.Position, instance.Travel);
        }
    }

    private static void EnforceValueRules(string place, Well well, int vehicles)
    {
        EnforceFigures($"{place}.fill", well.Fill, 0);
        EnforceFigures($"{place}.endValue", well.EndValue, -Limits.Magnitude);
        for (var i = 1; i < well.Fill.Count; i++)
        {
            if (well.Fill[i] < well.Fill[i - 1])
                throw Fault($"{place}.fill[{i}]", Invariant($"a fill never falls, but {well.Fill[i]} follows {well.Fill[i - 1]}"));
        }

        if (well.LastVisit > 0)
            throw Fault($"{place}.lastVisit", $"must be 0, the day before the plan, or earlier, not {well.LastVisit}");
        Within($"{place}.lastVisit", well.LastVisit ?? 0, -Limits.DaysSinceLastVisit, 0);
        Within($"{place}.longestGap", well.LongestGap ?? 1, 1, int.MaxValue);
        foreach (var (day, vehicle) in well.Pins)
        {
            if (day < 1)
                throw Fault($"{place}.pins", Invariant($"days count from 1, so there is no day {day}"));
            if (vehicle < 1 || vehicle > vehicles)
                throw Fault($"{place}.pins", Invariant($"the pin on day {day} is to vehicle {vehicle}, which a fleet of {vehicles} lacks"));
        }
    }

    private static void EnforceFigures(string place, IReadOnlyList<double> figures, double least)
    {
        for (var i = 0; i < figures.Count; i++)
        {
            if (!(figures[i] >= least && figures[i] <= Limits.Magnitude))
                Within($"{place}[{i}]", figures[i], least, Limits.Magnitude);
        }
    }

    private static void EnforceTravel(Instance instance)
    {
        switch (instance.Travel)
        {
            case EuclideanTravel plane:
                Within("travel.minutesPerUnit", plane.MinutesPerUnit, 0, Limits.Magnitude);
                break;
            case GeographicTravel globe:
                Within("travel.speedKmh", globe.SpeedKmh, 1 / Limits.Magnitude, Limits.Magnitude);
                Positive("travel.detour", globe.Detour);
                break;
            case MatrixTravel matrix:
                EnforceMatrix(matrix.Rows, instance.Wells.Count + 1);
                break;
        }
    }

    private static void EnforceMatrix(double[][] rows, int sites)
    {
        if (sites > Limits.MatrixWells + 1)
            throw Fault("wells", $"more than the limit of {Limits.MatrixWells} wells with a matrix");
        if (rows.Length != sites)
            throw Fault("travel.minutes", $"has {rows.Length} rows; the depot and the wells need {sites}");

        for (var from = 0; from < sites; from++)
        {
            var row = rows[from];
            if (row.Length != sites)
                throw Fault($"travel.minutes[{from}]", $"has {row.Length} entries; the depot and the wells need {sites}");
            for (var to = 0; to < sites; to++)
            {
                if (!(row[to] >= 0))
                    Within($"travel.minutes[{from}][{to}]", row[to], 0, double.PositiveInfinity);
            }
        }
    }

    private static void EnforcePosition(string place, Position? position, Travel travel)
    {
        var onGlobe = travel is GeographicTravel or MatrixTravel { OnGlobe: true };
        if (position is not var (x, y))
        {
            if (travel is MatrixTravel)
                return;
            throw Fault(place, onGlobe ? "geographic travel needs its latitude and longitude" : "euclidean travel needs its x and y");
        }

        var (maxX, maxY) = onGlobe ? (180, 90) : (Limits.Magnitude, Limits.Magnitude);
        Within(place + (onGlobe ? ".longitude" : ".x"), x, -maxX, maxX);
        Within(place + (onGlobe ? ".latitude" : ".y"), y, -maxY, maxY);
    }

    private static void Positive(string place, double value)
    {
        if (!(value > 0))
            throw Fault(place, Invariant($"must be more than 0, not {value}"));
        Within(place, value, 0, Limits.Magnitude);
    }

    private static void Within(string place, double value, double least, double most)
    {
        if (!(value >= least))
            throw Fault(place, Invariant($"must be at least {least}, not {value}"));
        if (value > most)
            throw Fault(place, Invariant($"{value} is past the limit of {most}"));
    }

    private static InputException Fault(string place, string cause) => new($"{place}: {cause}");
}
