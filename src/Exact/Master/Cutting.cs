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

    /// <summary>The root's value before any cut, and with them.</summary>
    public (double Uncut, double Cut)? Root { get; set; }

    /// <returns>Whether it added any.</returns>
    public bool Add(Relaxation relaxation, bool isRoot, double cutoff)
    {
        if (isRoot)
            Root = (Root?.Uncut ?? relaxation.Value, relaxation.Value);
        else if (!isListed && !(Root?.Uncut - Root?.Cut > LeastShareClosed * (Root?.Uncut - cutoff)))
            return false;

        var tolls = Array.ConvertAll(relaxation.Prices.Tolls, own => own.Count);
        var uses = new int[rules.Flat.Sites];
        var added = 0;
        foreach (var triple in Triple.Broken(rules, relaxation.Used).Distinct().TakeWhile(_ => added < CutsPerRound))
        {
            int[] wells = [triple.A.Well, triple.B.Well, triple.C.Well];
            var days = Enumerable.Range(0, tolls.Length).Where(day => triple.WellsOn(day).Length >= 2).ToList();
            if (
                wells.Any(well => uses[well] >= CutsPerWell) || days.Exists(day => tolls[day] >= (isListed ? ListedCutsPerDay : CutsPerDay))
            )
                continue;

            // A triple that is broken again takes over the keepers that it had.
            var keepers = isListed
                ? [.. Enumerable.Repeat(true, rules.Flat.Sites)]
                : triple.Between(relaxation.Used.Select(used => used.Route), rules.Flat.Sites);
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
