using PrpUmp.Exact.Rules;
using PrpUmp.Problem.Generation;

namespace PrpUmp.Exact.Pricing;

/// <summary>A thread's own pricing tools.</summary>
internal sealed record Pricer(QuickPricer Quick, ExactPricer Exact, Rng Rng);

/// <summary>The pricing tools of each thread, made on first use.</summary>
internal sealed class Pricers(ExactRules rules, int threads)
{
    private readonly Pricer?[] pricers = new Pricer[threads];

    /// <summary>A thread's tools, with random numbers that follow from the seed and not from the thread.</summary>
    public Pricer Of(int thread, long seed)
    {
        var pricer = pricers[thread] ??= NewPricer(new Rng(0));
        pricer.Rng.Reseed(seed, 0);
        return pricer;
    }

    private Pricer NewPricer(Rng rng) => new(new QuickPricer(rules, rng), new ExactPricer(rules), rng);
}
