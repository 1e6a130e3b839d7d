using System.Runtime.InteropServices;

namespace Boxstep.Cli;

/// <summary>What the process does on a signal. However it ends, it leaves no half-written file.</summary>
internal sealed class Signals : IDisposable
{
    /// <summary>SIGXFSZ. Once it is handled, the write that exceeds the limit fails like any other.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>What a shell reports for a process that SIGTERM has ended.</summary>
    private const int TerminatedStatus = 143;

    /// <summary>The time to finish after SIGTERM. Supervisors commonly kill a process after ten seconds.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource ending = new();
    private readonly List<PosixSignalRegistration> handlers;

    public Signals()
    {
        handlers =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Terminate),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => ending.Cancel()),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Quit),
        ];
        if (!OperatingSystem.IsWindows())
            handlers.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
    }

    /// <summary>Canceled when the solve should stop and report what it has.</summary>
    public CancellationToken Stop => stop.Token;

    /// <inheritdoc cref="Terminal.Ending"/>
    public CancellationToken Ending => ending.Token;

    public void Dispose()
    {
        handlers.ForEach(handler => handler.Dispose());
        stop.Dispose();
        ending.Dispose();
    }

    /// <summary>The first Ctrl+C stops the solve, and the second ends the process.</summary>
    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = !stop.IsCancellationRequested;
        (signal.Cancel ? stop : ending).Cancel();
    }

    /// <summary>On Windows this signal is Ctrl+Break, which does what Ctrl+C does.</summary>
    private void Quit(PosixSignalContext signal)
    {
        if (OperatingSystem.IsWindows())
            Interrupt(signal);
        else
            ending.Cancel();
    }

    /// <summary>A second SIGTERM changes nothing, since tools such as <c>timeout</c> send two at once.</summary>
    private void Terminate(PosixSignalContext signal)
    {
        signal.Cancel = true;
        stop.Cancel();
        new Thread(EndAfterGrace) { IsBackground = true }.Start();
    }

    private void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        ending.Cancel();
        Environment.Exit(TerminatedStatus);
    }
}
