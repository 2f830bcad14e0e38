using System.Globalization;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Roads;

/// <summary>Finds the site that a label in a file of road times means. Site 0 is the depot.</summary>
internal sealed class SiteLabels
{
    public const int Foreign = -1;

    private readonly WellRows rows;
    private readonly string? depotId;
    private readonly Dictionary<string, int> exact = [];

    // Without case, and a whole number without the leading zeros that spreadsheets drop. Foreign where two ids then coincide.
    private readonly Dictionary<string, int> loose = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="depotId">The depot's id in the table or the options, if it has one.</param>
    public SiteLabels(WellRows rows, string? depotId)
    {
        this.rows = rows;
        this.depotId = depotId;
        foreach (
            var (site, id) in rows.Wells.Select(well => well.Id).Prepend(depotId).Index().Where(each => !string.IsNullOrEmpty(each.Item))
        )
        {
            exact[id!] = site;
            loose[Loosened(id!)] = loose.ContainsKey(Loosened(id!)) ? Foreign : site;
        }
    }

    public int Count => rows.Wells.Count + 1;

    /// <summary>Whether a file with no labels has the depot where the table has it, and not first.</summary>
    public bool IsInTableOrder { get; set; }

    /// <summary>Whether those two orders differ.</summary>
    public bool HasTwoOrders => rows.ListedIds.IndexOf(null) > 0;

    public bool HasNumericIds => rows.Wells.Exists(well => well.Id.All(char.IsAsciiDigit));

    /// <summary>Whether a row or an option gave the depot a name of the user's own, so that "depot" would be another site.</summary>
    private bool IsDepotRenamed => depotId is not null && !RowChoice.IsDepotName(depotId);

    public int SiteOf(SheetCell label) =>
        SiteOf(label.Shown) is >= 0 and var site ? site
        : label.IsFormatted ? SiteOf(label.Text)
        : Foreign;

    public int SiteOf(string label) =>
        exact.TryGetValue(label, out var site) || loose.TryGetValue(Loosened(label), out site) ? site
        : !IsDepotRenamed && RowChoice.IsDepotName(label) ? 0
        : Foreign;

    public bool Knows(SheetCell label) => SiteOf(label) != Foreign;

    public string NameOf(int site) => site == 0 ? "the depot" : $"\"{rows.Wells[site - 1].Id}\"";

    /// <summary>The site at each place of a file that has no labels, and a description of that order.</summary>
    /// <returns>Null if no order has this many places.</returns>
    public (int[] Sites, string Order)? InOrder(int places)
    {
        var ids = rows.ListedIds;
        var taken = new HashSet<int>();
        var listed = ids.Select(id => id is null ? 0 : exact.TryGetValue(id, out var site) && site > 0 && taken.Add(site) ? site : Foreign).ToList();
        var keepsDepot = IsInTableOrder && ids.Contains(null);
        List<int> sites = keepsDepot ? listed : [0, .. listed.Where(site => site != 0)];

        // The file may have been made before or after some rows were left out.
        if (places == Count)
            sites = keepsDepot ? sites.FindAll(site => site != Foreign) : [.. Enumerable.Range(0, Count)];
        var rest = places == Count ? "the wells in the order of the table" : "every row of the table in order";
        return sites.Count == places ? ([.. sites], keepsDepot ? $"{rest}, with the depot in its row" : $"the depot first, and then {rest}") : null;
    }

    public InputException WrongSize(string place, int places) =>
        new(
            $"{place}: it has {places} sites and no labels that are ids, but the depot and the wells make {Count}; "
                + "label its rows and columns with the ids"
        );

    /// <summary>How to get past a site that the file lacks.</summary>
    /// <param name="foreign">Some labels that are no site's.</param>
    public string? Advice(bool lacksDepot, int wellsLacking, IReadOnlyList<string> foreign) =>
        foreign.Select(rows.FlagForIdsLike).FirstOrDefault(flag => flag is not null && wellsLacking > 0) is { } other
            ? $"Its labels are in another column of the wells; add {other}."
        : lacksDepot && foreign is ["0", ..] && HasNumericIds
            ? "If its labels are the wells' ids and 0 is the depot, add --depot 0. If they only count the rows, delete them; "
                + "the order of the table then holds."
        : lacksDepot && foreign is [var only] ? $"If \"{only}\" is the depot, add {Flag.Of("--depot", only)}."
        : lacksDepot ? $"Label the depot's times with depot, or say which label or well it is with {rows.DepotFlag}."
        : wellsLacking > 0 && wellsLacking < rows.Wells.Count ? "--skip-faulty leaves out the wells that have no road times."
        : null;

    private static string Loosened(string id) =>
        id is [>= '0' and <= '9', ..]
        && decimal.TryParse(id, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        && decimal.IsInteger(number)
            ? Invariant($"{number:0}")
            : id;
}
