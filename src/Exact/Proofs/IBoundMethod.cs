namespace PrpUmp.Exact.Proofs;

/// <summary>A way to lower the run's bound. It keeps its state between turns, and hands every bound to the <see cref="Proof"/>.</summary>
internal interface IBoundMethod
{
    /// <summary>Whether further turns would gain nothing worth their time.</summary>
    bool IsDone { get; }

    /// <summary>How many threads its next turn can keep busy.</summary>
    int Width { get; }

    /// <summary>Takes one turn, which ends after a set amount of work, or when the time has come.</summary>
    /// <param name="until">In the run's seconds; infinite if it has no time limit.</param>
    void Turn(double until);
}
