using PrpUmp.Benchmarks;
using PrpUmp.Documents.Tables;
using PrpUmp.Problem;

var table = args switch
{
    ["ablation"] => Ablation.Run(),
    ["head-start", _, ..] => HeadStart.Run([.. args[1..].Select(InstanceFile.Read)]),
    ["readers"] => await Readers.RunAsync(),
    ["threads", _, ..] => Threads.Run([.. args[1..].Select(InstanceFile.Read)]),
    _ => null,
};
if (table is null)
{
    Console.Error.WriteLine("usage: ablation | head-start INSTANCE... | readers | threads INSTANCE...");
    return 2;
}

Console.Write(MarkdownTable.Render(table));
return 0;
