namespace PrpUmp.Problem;

/// <summary>A file, an option or an instance that cannot be used. The message is written for the user.</summary>
public sealed class InputException(string message) : Exception(message)
{
    /// <summary>The file is sound, but a later version wrote it.</summary>
    internal bool IsLaterFormat { get; init; }

    /// <summary>This machine lacks something, so the fault says nothing of the instance or the solver.</summary>
    internal bool IsOfMachine { get; init; }

    internal bool IsPastLimit => Message.Contains("than the limit of", StringComparison.Ordinal);

    internal static InputException At(string file, string place, string cause) => new($"{file}: {place}: {cause}");
}
