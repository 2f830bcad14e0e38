using System.IO.Compression;
using System.Text;
using PrpUmp.Problem.Files;
using static PrpUmp.Tests.Planner;

namespace PrpUmp.Tests;

/// <summary>Every reader is given damaged files. PRPUMP_TEST_SCALE multiplies their number.</summary>
public class MutationTests
{
    private const int Trials = 4000;

    private static readonly byte[][] Junk =
    [
        .. "\" , ; \n \t \0 - 1e999 99999999999 [ ] { } \\ud800 : . null ( ٣ \uFFFE 0 1 A depot ° S < > / = %"
            .Split(' ')
            .Select(Encoding.UTF8.GetBytes),
        [0xFF],
        [0xC3],
        [],
    ];

    [Test]
    public void AMutatedFileGivesAResultOrAClearError()
    {
        using var scratch = new Scratch();
        var (random, results, crashes) = (new Random(1), 0, new Dictionary<string, string>());
        var samples = Samples().ToList();
        var trials = Trials * int.Parse(Environment.GetEnvironmentVariable("PRPUMP_TEST_SCALE") ?? "1", provider: null);
        for (var trial = 0; trial < trials; trial++)
        {
            var (bytes, read) = samples[trial % samples.Count];
            var path = scratch.Write(
                "w.csv",
                TextFile.IsZip(bytes) && random.Next(8) > 0 ? MutatedWithin(bytes, random) : Mutated(bytes, random)
            );
            try
            {
                read(path);
                results++;
            }
            catch (InputException fault) when (fault.Message.Contains("w.csv", StringComparison.Ordinal))
            {
            }
            catch (Exception crash) when (crash is not OutOfMemoryException)
            {
                var text = bytes.Contains((byte)0) ? "" : File.ReadAllText(path);
                crashes.TryAdd($"{crash.GetType()}{crash.StackTrace}", $"trial {trial}: {text}\n{crash}");
            }
        }

        Assert.That(crashes, Has.Count.Zero, string.Join("\n\n", crashes.Values));
        Assert.That(results, Is.InRange(trials / 40, trials - (trials / 40)), "both outcomes occur");
    }

    private static IEnumerable<(byte[] Bytes, Action<string> Read)> Samples()
    {
        static void AsInstance(string path) =>
            _ = InstanceFile.ReadUnlessTable(path, File.ReadAllBytes(path)) ?? Read(File.ReadAllBytes(path), Options);
        static Action<string> AsRoadsOf(string wells) => path => Read(wells, Options with { Matrix = path });
        static IEnumerable<byte[]> CasesIn(string folder) =>
            Directory.GetFiles(Case(folder)).Order(StringComparer.Ordinal).Select(File.ReadAllBytes);

        var instance = Repository.Edge("one-way-roads");
        return
        [
            .. WellTableTests.Savings().Concat(CasesIn("tables")).Select(bytes => (bytes, (Action<string>)AsInstance)),
            (File.ReadAllBytes(Repository.PathOf("tests", "Edge", "one-way-roads.json")), AsInstance),
            ("n 4\nm 2\ntmax 9.5\n0 0 0\n1 1 5\n2 1 7\n3 0 0\n"u8.ToArray(), AsInstance),
            (Encoding.UTF8.GetBytes(PlanFile.ToJson(Solving.Solve("exact", instance))), path =>
                Checker.Check(instance, PlanFile.Read(path))
            ),
            .. CasesIn("roads").Select(bytes => (bytes, AsRoadsOf("id,lat,lon,volume\ndepot,1,1,\nA,1.1,1,5\nB,1,1.1,5\n"))),
            .. Enum.GetValues<RoadLayout>()
                .Select(layout => new RoadFile(layout, new Random((int)layout)))
                .Select(made => (made.Bytes, AsRoadsOf(made.Wells))),
        ];
    }

    // A binary file keeps its length, or else no offset in it would hold and nothing past its header would be tried.
    private static byte[] Mutated(byte[] bytes, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (at, junk) = (random.Next(bytes.Length + 1), Junk[random.Next(Junk.Length)]);
            var dropped = random.Next(30) == 0 ? 9999 : TextFile.IsCompoundDocument(bytes) ? junk.Length : random.Next(4);
            bytes = [.. bytes[..at], .. junk, .. bytes[Math.Min(bytes.Length, at + dropped)..]];
        }

        return bytes;
    }

    private static byte[] MutatedWithin(byte[] bytes, Random random)
    {
        using var packed = new MemoryStream();
        packed.Write(bytes);
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Update, leaveOpen: true))
        {
            var parts = archive
                .Entries.Where(entry =>
                    entry.FullName.StartsWith("xl/", StringComparison.Ordinal) && !entry.Name.Contains("theme", StringComparison.Ordinal)
                )
                .ToList();
            using var part = parts[random.Next(parts.Count)].Open();
            var xml = new byte[part.Length];
            part.ReadExactly(xml);
            part.SetLength(0);
            part.Write(Mutated(xml, random));
        }

        return packed.ToArray();
    }
}
