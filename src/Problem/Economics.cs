namespace PrpUmp.Problem;

/// <summary>What oil earns and what routes cost, in the unit of a plan's value.</summary>
/// <param name="Price">Of a unit of volume.</param>
/// <param name="PerMinute">The cost of a route's minute, driving or serving.</param>
/// <param name="PerRoute">The cost of a route that is not empty.</param>
public sealed record Economics(double Price = 1, double PerMinute = 0, double PerRoute = 0);
