using PrpUmp.Problem.Files;

namespace PrpUmp.Problem;

/// <summary>Reads instance files, team orienteering files and OPLib files, and writes instance files.</summary>
public static class InstanceFile
{
    /// <summary>An instance that uses no rule of a later version is written in this one, since stored runs know it by its hash.</summary>
    internal const string FirstFormat = "prpump-instance/1";

    /// <summary>Adds a shift for each day and vehicle, closed days and due days.</summary>
    internal const string SecondFormat = "prpump-instance/2";

    /// <summary>Adds fill curves, last visits, end values, longest gaps, pins and economics.</summary>
    internal const string Format = "prpump-instance/3";

    /// <summary>Tells the kinds of file apart by their content.</summary>
    /// <exception cref="InputException">The file cannot be read or is not a well-formed instance.</exception>
    public static Instance Read(string path) =>
        ReadUnlessTable(path, TextFile.ReadBytes(path))
        ?? throw new InputException(
            $"{path}: this is neither an instance file, which starts with {{, nor a team orienteering file, which starts with n and a count, "
                + "nor an OPLib file, which starts with NAME and a colon"
        );

    public static void Write(Instance instance, string path) =>
        AtomicFile.WriteText(path, writer => InstanceJsonWriter.Write(instance, writer));

    /// <returns>Null if the file is of neither kind, and so may be a table of wells.</returns>
    internal static Instance? ReadUnlessTable(string path, byte[] bytes)
    {
        var start = TextFile.Start(bytes);
        bool EndsIn(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
        return TextFile.IsZip(bytes) || TextFile.IsCompoundDocument(bytes) ? null
            : start is [] or ['{', ..] || EndsIn(".json") ? InstanceJsonReader.Read(path, TextFile.Decode(path, bytes).Span)
            : OplibReader.Begins(start) || EndsIn(".oplib") ? OplibReader.Read(path, TextFile.Decode(path, bytes))
            : start is ['n' or 'N', ' ' or '\t' or ';', ..] && start[1..].TrimStart(' ', '\t', ';') is [<= '9', ..]
                ? OrienteeringReader.Read(path, TextFile.Decode(path, bytes))
            : null;
    }

    internal static void Naming(string path, Action work) => Naming(path, () =>
        {
            work();
            return true;
        });

    /// <summary>Adds the file's name to any complaint that the work makes about the instance.</summary>
    internal static T Naming<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault) when (!fault.IsOfMachine)
        {
            throw new InputException($"{path}: {fault.Message}");
        }
    }
}
