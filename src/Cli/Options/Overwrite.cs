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
}
