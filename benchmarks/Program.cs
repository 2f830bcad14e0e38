using PrpUmp.Benchmarks;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;

var table = args switch
{
    ["ablation", ..] => Ablation.Run(args[1..]),
    ["driving", ..] => Driving.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["gap-parts", _, ..] => GapParts.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["head-start", _, ..] => HeadStart.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["readers"] => await Readers.RunAsync(),
    ["threads", _, ..] => Threads.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["week"] => RealWeek.Run(),
    _ => null,
};
if (table is null)
{
    Console.Error.WriteLine(
        "usage: ablation [KIND...] | driving [INSTANCE...] | gap-parts INSTANCE... | head-start INSTANCE... | readers"
            + " | threads INSTANCE... | week"
    );
    return 2;
}

Console.Write(MarkdownTable.Render(table));
return 0;
