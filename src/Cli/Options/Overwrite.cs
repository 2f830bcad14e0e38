using PrpUmp.Planning;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Cli.Options;

internal static class Overwrite
{
    /// <summary>Refuses to go on if one of the outputs is one of the inputs, under whatever name.</summary>
    public static void Refuse(IEnumerable<string?> inputs, IEnumerable<string> outputs)
    {
        foreach (var (input, output) in inputs.OfType<string>().SelectMany(_ => outputs, (input, output) => (input, output)))
        {
            if (RealPath.AreSame(input, output))
                throw new InputException($"{input}: writing {output} would overwrite this file; choose another --out");
        }
    }

    public static void Refuse(IEnumerable<string?> inputs, string folder, params IEnumerable<string> names) =>
        Refuse(inputs, names.Select(name => Path.Combine(folder, name)));

    /// <summary>Makes sure, before any long work, that a plan's folder can be replaced.</summary>
    /// <param name="rewritten">The files of the folder that may be inputs, since they are written again as they are.</param>
    public static void PreparePlanFolder(IEnumerable<string?> inputs, string folder, params string[] rewritten)
    {
        Refuse(inputs, folder, Week.FileNames.Except(rewritten));
        AtomicFile.PrepareFolder(folder);
        foreach (var name in Week.FileNames)
            AtomicFile.RequireReplaceable(Path.Combine(folder, name));
    }
}
