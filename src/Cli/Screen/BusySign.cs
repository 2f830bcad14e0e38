using System.Diagnostics;

namespace PrpUmp.Cli.Screen;

/// <summary>Shows that work goes on whenever the screen has been still for half a second, whatever the command is doing.</summary>
internal sealed class BusySign : IDisposable
{
    private const int Width = 24;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.4);
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.1);

    private readonly ScreenWriter screen;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan lastWrite;
    private bool isShown;
    private bool isOver;

    public BusySign(TextWriter screen)
    {
        this.screen = new ScreenWriter(screen, null);

        // A timer would wait for the thread pool, which the solvers may fill.
        new Thread(Watch) { IsBackground = true }.Start();
    }

    /// <summary>Clears the sign for something else that is about to be written.</summary>
    public void MakeWay()
    {
        lock (gate)
        {
            if (isShown)
                screen.Write($"\r{"",Width}\r");
            (isShown, lastWrite) = (false, clock.Elapsed);
        }
    }

    public void Dispose()
    {
        lock (gate)
            isOver = true;
        MakeWay();
    }

    private void Watch()
    {
        while (true)
        {
            Thread.Sleep(Beat);
            lock (gate)
            {
                if (isOver)
                    return;
                if (clock.Elapsed - lastWrite < Patience)
                    continue;
                screen.Write(Invariant($"\rworking, {clock.Elapsed.TotalSeconds:0.0} s"));
                isShown = true;
            }
        }
    }
}
