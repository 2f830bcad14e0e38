using System.Collections.Concurrent;
using PrpUmp.Problem;

namespace PrpUmp.Bench.Programs;

/// <param name="Seconds">When its last byte arrived.</param>
internal sealed record PrintedPlan(byte[] Text, double Seconds);

/// <summary>
/// Cuts a program's output into JSON objects on a thread of its own, so that checking one plan does not delay the
/// time of the next. Any other line, such as a solver's banner or log, is passed over.
/// </summary>
internal sealed class PrintedPlans : IDisposable
{
    /// <summary>With this many plans waiting to be checked, the program has to wait too.</summary>
    private const int MostWaiting = 256;
    private const int MostBytes = Limits.FileMegabytes << 20;

    /// <summary>How long a pipe may stay silent after its program has ended. Only a child that got away still holds it then.</summary>
    private const int SilenceMilliseconds = 500;

    private readonly BlockingCollection<PrintedPlan> waiting = new(MostWaiting);
    private readonly CancellationTokenSource closed = new();
    private readonly List<byte> text = [];
    private Place place = Place.LineStart;
    private int depth;

    public PrintedPlans(Stream output, Func<double> clock) => new Thread(() => ReadAll(output, clock)) { IsBackground = true }.Start();

    private enum Place
    {
        LineStart,
        OtherLine,
        Object,
        String,
        Escape,
    }

    public bool EndsInsidePlan => depth > 0;

    /// <returns>Null if no plan came in that time.</returns>
    public PrintedPlan? Take(int milliseconds)
    {
        if (waiting.IsCompleted)
            Thread.Sleep(1);
        return waiting.TryTake(out var plan, milliseconds) ? plan : null;
    }

    /// <summary>After the program has ended: the next plan, or null if there is no more.</summary>
    public PrintedPlan? TakeRest() => Take(SilenceMilliseconds);

    // The reader may still be blocked on the pipe, so what it uses is left to the collector.
    public void Dispose() => closed.Cancel();

    private void ReadAll(Stream output, Func<double> clock)
    {
        try
        {
            var block = new byte[1 << 16];
            for (int read; (read = output.Read(block)) > 0;)
            {
                var seconds = clock();
                foreach (var next in block.AsSpan(0, read))
                {
                    if (!Completes(next))
                        continue;
                    waiting.Add(new PrintedPlan([.. text], seconds), closed.Token);
                    text.Clear();
                }
            }
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The run is over.
        }
        finally
        {
            waiting.CompleteAdding();
        }
    }

    /// <returns>Whether this byte ends an object, or makes it too long to be a plan.</returns>
    private bool Completes(byte next)
    {
        var c = (char)next;
        if (place is Place.LineStart or Place.OtherLine && (c != '{' || place == Place.OtherLine))
        {
            // The three high bytes are those of a byte-order mark.
            var isBlank = c is ' ' or '\t' or '\r' or '\xEF' or '\xBB' or '\xBF';
            place = c == '\n' ? Place.LineStart : isBlank ? place : Place.OtherLine;
            return false;
        }

        text.Add(next);
        if (place is Place.LineStart or Place.Object)
            depth += c == '{' ? 1 : c == '}' ? -1 : 0;
        place = (place, c) switch
        {
            (Place.String, '\\') => Place.Escape,
            (Place.String, '"') => Place.Object,
            (Place.String or Place.Escape, _) or (_, '"') => Place.String,
            _ => Place.Object,
        };
        if (depth > 0 && text.Count < MostBytes)
            return false;
        place = Place.LineStart;
        depth = 0;
        return true;
    }
}
