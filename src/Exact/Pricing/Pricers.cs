using PrpUmp.Exact.Rules;
using PrpUmp.Heuristics.Running;
using PrpUmp.Problem;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Pricing;

/// <summary>A thread's own pricing tools.</summary>
internal sealed record Pricer(QuickPricer Quick, ExactPricer Exact, Rng Rng);

/// <summary>Prices the squads side by side.</summary>
internal sealed class Pricers(ExactRules rules, SolverRun run)
{
    private readonly Pricer?[] pricers = new Pricer[Math.Clamp(rules.Squads.Length, 1, run.Options.Threads)];
    private long round;

    public int Threads => pricers.Length;

    /// <summary>A squad's random numbers depend on the squad and the round, not on the thread that takes it.</summary>
    public T[] ForEachSquad<T>(Func<Pricer, int, T> price)
    {
        var results = new T[rules.Squads.Length];
        var next = -1;
        round++;
        Lockstep.Run(
            pricers.Length,
            thread =>
            {
                var pricer = pricers[thread] ??= NewPricer(new Rng(0));
                for (int squad; (squad = Interlocked.Increment(ref next)) < results.Length;)
                {
                    pricer.Rng.Reseed(run.Options.Seed, (round * Math.Max(Limits.Days, results.Length)) + squad);
                    results[squad] = price(pricer, squad);
                }
            },
            () => false
        );
        run.CountIterations();
        return results;
    }

    private Pricer NewPricer(Rng rng) => new(new QuickPricer(rules, rng), new ExactPricer(rules), rng);
}
