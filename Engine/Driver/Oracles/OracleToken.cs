namespace Boxstep;

/// <summary>
/// The deadline as a token, for an oracle to watch. Few do, so the timer for a time limit is set only on demand.
/// </summary>
internal sealed class OracleToken(Deadline deadline) : IDisposable
{
    /// <summary>A timer cannot wait much longer.</summary>
    private const int LongestTimerInDays = 24;

    private readonly object gate = new();
    private CancellationTokenSource? source;
    private CancellationToken? token;

    public CancellationToken Token
    {
        get
        {
            lock (gate)
                return token ??= Start();
        }
    }

    /// <summary>Whether the oracle was told to stop. The timer may ring a moment before the deadline's clock.</summary>
    public bool IsCanceled => deadline.Token.IsCancellationRequested || source is { IsCancellationRequested: true };

    public void Dispose() => source?.Dispose();

    private CancellationToken Start()
    {
        if (deadline.Remaining is not { TotalDays: < LongestTimerInDays } remaining)
            return deadline.Token;
        source = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        source.CancelAfter(remaining);
        return source.Token;
    }
}
