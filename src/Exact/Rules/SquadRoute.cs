namespace PrpUmp.Exact.Rules;

/// <summary>A route for a vehicle of one squad.</summary>
/// <param name="Squad">Its place among <see cref="ExactRules.Squads"/>.</param>
internal sealed record SquadRoute(int Squad, int Day, int[] Wells)
{
    public bool IsBareVisit => Squad < 0;

    /// <summary>A visit that takes no vehicle, as a relaxation may make on a day with time to spare.</summary>
    public static SquadRoute BareVisit(int day, int well) => new(-1, day, [well]);
}
