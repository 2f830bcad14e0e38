using System.Collections.Concurrent;
using System.Diagnostics;
using PrpUmp.Bench.Harness;
using PrpUmp.Documents.Tables;
using Spectre.Console;

namespace PrpUmp.Cli.Screen;

/// <summary>Results go to standard output; progress, warnings and errors to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isConsole, CancellationToken interrupt)
{
    private const int UnlimitedWidth = int.MaxValue / 2;
    private const int NarrowestScreen = 60;
    private static readonly TimeSpan PlainProgressInterval = TimeSpan.FromSeconds(5);
    private readonly ConcurrentDictionary<string, bool> warned = [];

    // While a progress bar is drawn, lines go through its console, which puts them above the bar.
    private IAnsiConsole? progressScreen;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Cancelled by Ctrl+C.</summary>
    public CancellationToken Interrupt => interrupt;

    /// <summary>Where tables and paragraphs wrap.</summary>
    public int Width =>
        IsOnScreen && Console.WindowWidth is >= NarrowestScreen and var columns
            ? Math.Min(columns, TableLayout.ScreenWidth)
            : TableLayout.ScreenWidth;

    private bool IsOnScreen => isConsole && !Console.IsOutputRedirected;

    public void Say(string line)
    {
        if (progressScreen is not null && IsOnScreen)
            progressScreen.WriteLine(Printable(line));
        else
            output.WriteLine(Printable(line));
    }

    public void SayParagraph(string text) => TableLayout.Screen.Wrap(Printable(text), Width).ForEach(Say);

    public void Note(string line)
    {
        if (progressScreen is not null)
            progressScreen.WriteLine(Printable(line));
        else
            error.WriteLine(Printable(line));
    }

    /// <summary>Each warning is given once.</summary>
    public void Warn(string message) => Log($"warning: {message}");

    /// <summary>A line from the library, which marks its own warnings.</summary>
    public void Log(string line)
    {
        if (!line.StartsWith("warning: ", StringComparison.Ordinal) || warned.TryAdd(line, true))
            Note(line);
    }

    public void Fail(string message) => Array.ForEach($"error: {message}".Split('\n'), Note);

    /// <param name="wrapsInFiles">False keeps each row on one line unless the output is a screen.</param>
    public void Show(TextTable table, bool wrapsInFiles = true) =>
        new GrowingTable(this, TableLayout.OfScreen(wrapsInFiles || IsOnScreen ? Width : UnlimitedWidth), table).Finish(table);

    /// <summary>Prints the head of a table whose rows are still to come, laid out for rows like those of the sample.</summary>
    public GrowingTable Begin(TextTable sample) => new(this, TableLayout.OfScreen(Width), sample);

    public void WithProgress(Action<Action<JobProgress>> work) =>
        WithProgress(report =>
        {
            work(report);
            return true;
        });

    /// <summary>Runs long work under a progress bar, or with a line now and then where standard error is no screen.</summary>
    public T WithProgress<T>(Func<Action<JobProgress>, T> work)
    {
        if (isConsole && !Console.IsErrorRedirected)
        {
            var screen = OpenScreen(error);
            return screen
                .Progress()
                .AutoClear(true)
                .Columns(
                    new SpinnerColumn(),
                    new ProgressBarColumn(),
                    new PercentageColumn(),
                    new RemainingTimeColumn(),
                    new TaskDescriptionColumn()
                )
                .Start(context =>
                {
                    var task = context.AddTask("starting");
                    progressScreen = screen;
                    try
                    {
                        return work(progress =>
                        {
                            task.Description = Markup.Escape(Printable(progress.Activity));
                            task.IsIndeterminate = progress.Total == 0;
                            task.MaxValue = Math.Max(1, progress.Total);
                            task.Value = progress.Done;
                        });
                    }
                    finally
                    {
                        progressScreen = null;
                    }
                });
        }

        var clock = Stopwatch.StartNew();
        var lastLine = TimeSpan.Zero;
        var stageStart = TimeSpan.Zero;
        return work(progress =>
        {
            lock (clock)
            {
                // Work in several stages counts from 0 again in each.
                if (progress is { Done: 0, Total: > 0 })
                    stageStart = clock.Elapsed;
                if (clock.Elapsed - lastLine < PlainProgressInterval)
                    return;
                lastLine = clock.Elapsed;
                var left =
                    progress.Done > 0
                        ? $", about {(lastLine - stageStart).TotalSeconds * (progress.Total - progress.Done) / progress.Done:0} s left"
                        : "";
                Note(progress.Total == 0 ? progress.Activity : $"{100L * progress.Done / progress.Total} %{left}: {progress.Activity}");
            }
        });
    }

    // A well's name must not move the cursor or recolour the screen.
    private static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;

    private static IAnsiConsole OpenScreen(TextWriter writer)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = Environment.GetEnvironmentVariable("TERM") == "dumb" ? AnsiSupport.No : AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = Console.WindowWidth > 0 ? Console.WindowWidth : TableLayout.ScreenWidth;
        return console;
    }
}
