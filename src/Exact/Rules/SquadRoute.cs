namespace PrpUmp.Exact.Rules;

/// <summary>A route for a vehicle of one squad.</summary>
/// <param name="Squad">Its place among <see cref="ExactRules.Squads"/>.</param>
internal sealed record SquadRoute(int Squad, int Day, int[] Wells);
