using PrpUmp.Benchmarks;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;

var table = args switch
{
    ["driving", ..] => Driving.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["gap-parts", _, ..] => GapParts.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["head-start", _, ..] => HeadStart.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["readers"] => await Readers.RunAsync(),
    ["targets", "sample" or "all", var tool, var release] => new Targets(tool, release, args[1] == "all").Run(null),
    ["targets", "sample" or "all", var tool, var release, var sets] => new Targets(tool, release, args[1] == "all").Run(sets),
    ["threads", _, ..] => Threads.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["week"] => RealWeek.Run(),
    _ => null,
};
if (table is null)
{
    Console.Error.WriteLine(
        "usage: driving [INSTANCE...] | gap-parts INSTANCE... | head-start INSTANCE... | readers"
            + " | targets sample|all PRPUMP RELEASED-PRPUMP [PUBLIC-SETS] | threads INSTANCE... | week"
    );
    return 2;
}

Console.Write(MarkdownTable.Render(table));
return 0;
