using System.Runtime.CompilerServices;
using PrpUmp.Exact.Pricing;
using PrpUmp.Exact.Proofs;
using PrpUmp.Exact.Rules;
using PrpUmp.Exact.Trees;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Master;

/// <summary>Solves the nodes of a tree over routes. Those whose routes are listed get a master of their own, with stronger cuts.</summary>
internal sealed class RouteSolver : INodeSolver<Node>
{
    private readonly Proof proof;
    private readonly MasterLp master;
    private readonly ColumnFinder finder;
    private readonly Cutting cutting;
    private readonly SpareDays spareDays;
    private readonly ColumnGeneration unlisted;

    // By the origin of a list, for as long as any node has it.
    private readonly ConditionalWeakTable<object, ColumnGeneration> listed = [];

    public RouteSolver(Proof proof, Pricers pricers, int thread, IEnumerable<SquadRoute> columns)
    {
        this.proof = proof;
        master = new MasterLp(proof.Rules);
        finder = new ColumnFinder(proof.Rules, pricers, master, thread, proof.Run.Options.Seed);
        cutting = new Cutting(proof.Rules, master, isListed: false);
        spareDays = new SpareDays(proof.Rules, new Rng(proof.Run.Options.Seed, thread));
        unlisted = new ColumnGeneration(proof, master, finder, cutting, spareDays, Plans);
        foreach (var column in columns)
            master.Add(column);
    }

    public int Width => proof.Rules.Squads.Length;

    public long Work { get; private set; }

    public List<(int Day, int[] Wells)[]> Plans { get; } = [];

    public void LearnFrom(INodeSolver<Node> other)
    {
        var source = (RouteSolver)other;
        cutting.LearnFrom(source.cutting);
        spareDays.LearnFrom(source.spareDays);
        finder.LearnFrom(source.finder);
        foreach (var column in source.master.Columns)
            master.Add(column);
        foreach (var cut in source.master.Cuts)
            master.Add(cut);
    }

    public Outcome<Node> Solve(Node node, double cutoff, Team team, Func<bool> shouldStop)
    {
        node = spareDays.Review(node);
        var generation = node.Routes is { } list ? listed.GetValue(list.Origin, _ => ForList()) : unlisted;
        var before = generation.Work;
        var outcome = generation.Solve(node, cutoff, team, shouldStop);
        Work += generation.Work - before;
        return outcome;
    }

    private ColumnGeneration ForList()
    {
        var own = new MasterLp(proof.Rules);
        return new ColumnGeneration(
            proof,
            own,
            new ListedColumns(proof.Rules, own),
            new Cutting(proof.Rules, own, isListed: true),
            spareDays,
            Plans
        );
    }
}
