namespace PrpUmp.Planning.Tables;

/// <summary>What a reader has to tell of one table besides the instance.</summary>
internal sealed class Reading(Action<string> warn)
{
    public List<string> Warnings { get; } = [];

    /// <summary>Rows that the user asked to leave out, each kind as in "3 hidden rows".</summary>
    public List<string> LeftOut { get; } = [];

    /// <summary>Whether a warning has already named a cause that would put wells out of reach.</summary>
    public bool HasDoubtedScale { get; private set; }

    public void Warn(string message)
    {
        Warnings.Add(message);
        warn(message);
    }

    public void DoubtScale(string message)
    {
        HasDoubtedScale = true;
        Warn(message);
    }
}
