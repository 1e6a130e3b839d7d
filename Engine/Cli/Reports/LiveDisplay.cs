using System.Diagnostics;
using Spectre.Console;

namespace Boxstep.Cli;

/// <summary>
/// One line on a terminal that shows how a long run is getting on, and is wiped when the run ends. It has a thread of
/// its own, since a solve may keep the pool busy. A run that ends within the delay does not even load Spectre.Console.
/// </summary>
internal sealed class LiveDisplay : IDisposable
{
    /// <summary>The columns kept free for the spinner, and for the "^C" that the terminal echoes.</summary>
    private const int Margin = 5;

    private static readonly TimeSpan Frame = TimeSpan.FromSeconds(0.1);

    private readonly TextWriter terminal;
    private readonly Func<ProgressLine> look;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly ManualResetEventSlim ended = new();
    private readonly Lock gate = new();
    private readonly Thread painter;
    private Action<string> writeLine;

    /// <param name="look">Called on the display's thread, for each frame.</param>
    public LiveDisplay(TextWriter terminal, TimeSpan delay, Func<ProgressLine> look)
    {
        (this.terminal, this.look, writeLine) = (terminal, look, terminal.WriteLine);
        painter = new Thread(() =>
        {
            if (!ended.Wait(delay))
                Paint();
        });
        painter.IsBackground = true;
        painter.Start();
    }

    /// <summary>Writes a message above the line, where it stays.</summary>
    public void WriteLine(string message)
    {
        lock (gate)
            writeLine(message);
    }

    public void Dispose()
    {
        ended.Set();
        painter.Join();
        ended.Dispose();
    }

    private void Paint()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal),

            // Elsewhere, detection goes by a list of the terminals' names, which lacks the newer ones.
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
        });
        var spinner = console.Profile.Capabilities.Unicode ? Spinner.Known.Dots : Spinner.Known.Line;
        console.Live(Text.Empty).AutoClear(true).Start(live =>
        {
            // A second Ctrl+C ends the process at once, and would leave the cursor hidden.
            console.Cursor.Show();
            lock (gate)
                writeLine = message => console.WriteLine(message);
            for (var frame = 0; frame == 0 || !ended.Wait(Frame); frame++)
            {
                // Spectre takes its two locks in one order to redraw, and in the other to write a message.
                lock (gate)
                    live.UpdateTarget(Compose(spinner.Frames[frame % spinner.Frames.Count], console.Profile.Width));
            }
        });
    }

    private Paragraph Compose(string spinner, int width)
    {
        var line = new Paragraph(spinner, Color.Green);
        var separator = " ";
        foreach (var (label, figure) in look().Fit(Stopwatch.GetElapsedTime(start), width - Margin))
        {
            line.Append(separator + label, new Style(decoration: Decoration.Dim)).Append(figure);
            separator = ProgressLine.Separator;
        }
        return line;
    }
}
