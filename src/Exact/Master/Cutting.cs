using PrpUmp.Exact.Rules;

namespace PrpUmp.Exact.Master;

/// <summary>Adds the cuts of broken <see cref="Triple"/>s to a master, for as long as they pay.</summary>
/// <param name="isListed">Whether routes come from a list. Labels can bear only a few tolls, each remembered at a few wells.</param>
internal sealed class Cutting(ExactRules rules, MasterLp master, bool isListed)
{
    // The most cuts in one round, those of them that share a well, and those with a price on one day.
    private const int CutsPerRound = 30;
    private const int CutsPerWell = 3;
    private const int CutsPerDay = 30;
    private const int ListedCutsPerDay = 150;

    /// <summary>Cuts slow down pricing and the master, so nodes get them only if they closed this share of the root's gap to the best plan so far.</summary>
    private const double LeastShareClosed = 0.2;

    // Each toll makes labels dearer. After a squad's pricing has taken more than the dear work, a day gets this share of the tolls that it
    // had. With less than the cheap work it gets one more; and none if it takes more than that without any.
    private const long DearPricing = 300_000;
    private const long CheapPricing = 50_000;
    private const double FewerShare = 0.7;

    /// <summary>The tolls that a day loses at once if pricing had to give up.</summary>
    private const int TollsShed = 12;

    private int mostTolls = isListed ? ListedCutsPerDay : CutsPerDay;

    // The root's value before any cut, and with them.
    private (double Uncut, double Cut)? root;

    /// <param name="tolls">The most that a squad was priced with.</param>
    /// <param name="work">What it took to bound one squad's best route.</param>
    public void NotePricing(int tolls, long work)
    {
        if (!isListed && work > (tolls > 0 ? DearPricing : CheapPricing))
            mostTolls = Math.Min(mostTolls, (int)(FewerShare * tolls));
        else if (work < CheapPricing && mostTolls < CutsPerDay)
            mostTolls++;
    }

    /// <summary>Drops the cheapest tolls, for a pricing that could not bear so many.</summary>
    public void Shed(int tolls) => master.KeepCuts(mostTolls = Math.Max(0, tolls - TollsShed));

    public void LearnFrom(Cutting other) => (root, mostTolls) = (other.root, other.mostTolls);

    /// <returns>Whether it added any.</returns>
    public bool Add(Relaxation relaxation, Node node, double cutoff)
    {
        if (node.IsRoot)
            root = (root?.Uncut ?? relaxation.Value, relaxation.Value);
        else if (!isListed && !(root?.Uncut - root?.Cut > LeastShareClosed * (root?.Uncut - cutoff)))
            return false;

        var tolls = Array.ConvertAll(relaxation.Prices.Tolls, own => own.Count);
        var uses = new int[rules.Flat.Sites];
        var added = 0;
        foreach (var triple in Triple.Broken(rules, relaxation.Driven).Distinct().TakeWhile(_ => added < CutsPerRound))
        {
            int[] wells = [triple.A.Well, triple.B.Well, triple.C.Well];
            var days = Enumerable
                .Range(0, tolls.Length)
                .Where(day => triple.WellsOn(day).Length >= 2 && !node.SpareDays.Contains(day))
                .ToList();
            if (wells.Any(well => uses[well] >= CutsPerWell) || days.Exists(day => tolls[day] >= mostTolls))
                continue;

            // A triple that is broken again takes over the keepers that it had.
            var keepers = isListed
                ? [.. Enumerable.Repeat(true, rules.Flat.Sites)]
                : triple.Between(relaxation.Driven.Select(used => used.Route), rules.Flat.Sites);
            foreach (var earlier in master.Cuts.Where(cut => cut.Triple == triple))
                keepers = [.. keepers.Zip(earlier.Keepers, (one, other) => one || other)];
            master.Add(new TripleCut(triple, keepers, rules.Flat.Days));
            added++;
            days.ForEach(day => tolls[day]++);
            Array.ForEach(wells, well => uses[well]++);
        }

        return added > 0;
    }
}
