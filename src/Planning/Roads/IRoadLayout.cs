using PrpUmp.Documents.Sheets;

namespace PrpUmp.Planning.Roads;

/// <summary>One way in which a file lays out road times, once it is recognised.</summary>
internal interface IRoadLayout
{
    /// <summary>The file, with the sheet if it has one.</summary>
    string Place { get; }

    /// <summary>As in "a square table".</summary>
    string Description { get; }

    RoadUnit Unit { get; }

    /// <summary>For a file without labels, the order in which its sites were taken; known once it has been read.</summary>
    string? AssumedOrder { get; }

    /// <summary>What is odd about the file, as the rest of a sentence that starts with its name; known once it has been read.</summary>
    string? Oddity => null;

    /// <summary>Whether its headers say that a column, and not a row, is where a vehicle leaves.</summary>
    bool SeemsTransposed => false;

    void Fill(RoadGrid grid, RoadCells cells, Faults faults);
}
