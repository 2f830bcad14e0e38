using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Planning.Tables;
using PrpUmp.Problem;

namespace PrpUmp.Planning.Roads;

/// <summary>Finds the depot and the wells in a router's reply, and adds the stretch between each and its road.</summary>
/// <param name="positions">By site, where the table has latitudes and longitudes; otherwise empty.</param>
internal sealed class RouterTable(string path, RouterReply reply, SiteLabels labels, IReadOnlyList<Position?> positions, bool isTrusted) : IRoadLayout
{
    /// <summary>A waypoint that does not say how far it was moved is no site's if it lies further off than this.</summary>
    private const double MostSnapKm = 3;

    /// <summary>Past this, a typical site is not off the road but off the map.</summary>
    private const double OffMapKm = 30;
    private const string AskForAll = "ask the router for all sites as both sources and destinations";
    private static readonly Ground Globe = new(IsGlobe: true);

    public string Place => path;

    public string Description => reply.IsBare ? "a table without labels" : "a router's reply";

    public RoadUnit Unit => reply.Unit;

    public string? AssumedOrder { get; private set; }

    public string? Oddity { get; private set; }

    private bool HasWaypoints => reply.Sources.Count == reply.Rows.Count;

    public void Fill(RoadGrid grid, RoadCells cells, Faults faults)
    {
        if (reply.Rows.Exists(row => row.Length != reply.Rows.Count))
            throw new InputException($"{path}: its table is not square; {AskForAll}");

        var columnOf = Columns();
        var rowOf = Rows();
        var offRoad = rowOf.Select(row => HasWaypoints && reply.Sources[row].SnapKm is > Ground.SameSpotKm and var km ? km : 0).ToArray();
        Array.Fill(grid.IsOrigin, true);
        Array.Fill(grid.IsDestination, true);
        for (var from = 0; from < rowOf.Length; from++)
        {
            for (var to = 0; to < rowOf.Length; to++)
            {
                // Wells that leave the road at one point are reached from each other without going back to it.
                var km = offRoad[from] + offRoad[to];
                if (km > 0 && Globe.Km(reply.Sources[rowOf[from]].At, reply.Sources[rowOf[to]].At) <= Ground.SameSpotKm)
                    km = KmBetween(from, to) ?? Math.Abs(offRoad[from] - offRoad[to]);
                grid.Minutes[from][to] = cells.MinutesOf(reply.Rows[rowOf[from]][columnOf[rowOf[to]]]) + (km * 60 / cells.Speed);
            }
        }

        var moved = offRoad.Index().Where(site => site.Item > 0).OrderByDescending(site => site.Item).ToList();
        if (moved.Count > 0)
            Oddity =
                $"has no road to {Figures.List(moved.Select(site => Invariant($"{labels.NameOf(site.Index)} ({site.Item:0.0} km short)")))}; "
                + Invariant($"that stretch is added at {cells.Speed:0.#} km/h, which --speed sets");
    }

    private double? KmBetween(int one, int other) =>
        positions.Count > 0 && positions[one] is { } a && positions[other] is { } b ? Globe.Km(a, b) : null;

    /// <summary>The place that is expected, unless another is clearly nearer. Wells on one pad may each lie nearest to a neighbour's.</summary>
    private static int Nearest(Position to, List<Waypoint> places, int? expected)
    {
        double Km(int place) => Globe.Km(to, places[place].At);
        if (expected is { } sure && Km(sure) <= Ground.SameSpotKm)
            return sure;
        var nearest = Enumerable.Range(0, places.Count).MinBy(Km);
        return expected is { } own && Km(own) <= Km(nearest) + Ground.SameSpotKm ? own : nearest;
    }

    /// <summary>By source, the destination that is the same place.</summary>
    private int[] Columns()
    {
        if (!HasWaypoints || reply.Destinations.Count != reply.Sources.Count)
            return [.. Enumerable.Range(0, reply.Rows.Count)];

        int[] columns = [.. reply.Sources.Select((source, row) => Nearest(source.At, reply.Destinations, row))];
        return reply.Sources.Where((source, row) => Globe.Km(source.At, reply.Destinations[columns[row]].At) > Ground.SameSpotKm).Any()
            ? throw new InputException($"{path}: its sources and its destinations differ; {AskForAll}")
            : columns;
    }

    /// <summary>By site, its source. A router moves a site to the nearest road, so no other site's source lies nearer to it.</summary>
    private int[] Rows()
    {
        var order = labels.InOrder(reply.Rows.Count);
        var inOrder = order is var (sites, _) ? Enumerable.Range(0, labels.Count).Select(site => Array.IndexOf(sites, site)).ToArray() : null;
        if (HasWaypoints)
            RefuseIfOffMap(reply.Sources.Select(source => source.SnapKm ?? 0));
        if (HasWaypoints && positions.Count > 0 && !positions.Contains(null))
        {
            int[] rows = [.. positions.Select((position, site) => Nearest(position!.Value, reply.Sources, inOrder?[site]))];
            double Km(int site) => Globe.Km(positions[site]!.Value, reply.Sources[rows[site]].At);
            bool IsLacking(int site) => Km(site) > (reply.Sources[rows[site]].SnapKm + RoadChecks.SamePlaceKm ?? MostSnapKm);
            if (Enumerable.Range(0, labels.Count).Where(IsLacking).ToList() is not [var first, ..])
                return rows;
            if (!isTrusted || inOrder is null)
            {
                RefuseIfOffMap(Enumerable.Range(0, labels.Count).Select(Km));
                throw new InputException(
                    Invariant($"{path}: the nearest of its sites lies {Km(first):0.0} km from {labels.NameOf(first)}; ask the router again with the table's positions")
                        + (inOrder is null ? "" : ", or take its sites in the table's order with --trust-matrix")
                );
            }
        }

        AssumedOrder = order?.Order;
        return inOrder
            ?? throw new InputException(
                $"{path}: it has {reply.Rows.Count} sites, but the depot and the wells make {labels.Count}; ask the router for the depot and then each well"
            );
    }

    private void RefuseIfOffMap(IEnumerable<double> distances)
    {
        if (Ground.Median(distances) is > OffMapKm and var km)
            throw new InputException(
                Invariant($"{path}: the router put a typical site {km:N0} km from where it is; ")
                    + "latitude and longitude were probably swapped in the request (OSRM takes the longitude first), or its map lacks the field"
            );
    }
}
