namespace Boxstep.Cli;

/// <summary>Where the command prints: answers to <c>Output</c>, and everything else to <c>Error</c>.</summary>
/// <param name="IsInteractive">Whether a person watches <c>Error</c>, on which a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    /// <summary>Canceled when the process is about to end without finishing its run.</summary>
    public CancellationToken Ending { get; init; }
}
