using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Solves a <see cref="LinearProgram"/> with its integer variables, by branch-and-cut. A solve that was stopped goes on
/// where it was. After an edit, the next one starts from the last solution, the root's basis and the branching history.
/// </summary>
/// <remarks>
/// One solver serves one call at a time. Callbacks run one at a time on the thread of that call, and must not edit the
/// program. An exception that they throw comes out of the call as it is.
/// </remarks>
public sealed class MipSolver
{
    private readonly UseGuard guard = new();
    private MipRun? run;
    private bool canResume;

    /// <summary>A solver that does no work until it is asked.</summary>
    public MipSolver(LinearProgram program, MipOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(program);
        (Program, Options) = (program, options ?? new MipOptions());
    }

    /// <summary>The program that it solves.</summary>
    public LinearProgram Program { get; }

    /// <summary>The settings for the next solve.</summary>
    public MipOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>Sees the best solution each time that it has improved.</summary>
    public Action<MipPoint>? OnIncumbent { get; set; }

    /// <summary>
    /// Sees each candidate solution, and returns constraints of the problem that are not in the program. A candidate
    /// that violates one of them is refused. The program is then not presolved, and its relaxation has to be bounded.
    /// </summary>
    public MipSeparator? LazyConstraints { get; set; }

    /// <summary>
    /// Sees fractional optima of the relaxations, and returns constraints that every solution satisfies anyway. The
    /// search may drop them again. The program is then not presolved.
    /// </summary>
    public MipSeparator? UserCuts { get; set; }

    /// <summary>Solves the program as it now stands.</summary>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public MipResult Solve(IProgress<MipProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(new Deadline(Options.TimeLimit, cancellationToken), start: null, progress);

    /// <summary>
    /// Solves from the values of some variables or of all. The solver completes them, and repairs them if it can.
    /// </summary>
    /// <exception cref="ArgumentException">A value is not finite, or a variable is not of the program.</exception>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public MipResult Solve(
        IReadOnlyDictionary<Variable, double> start, IProgress<MipProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(start);
        foreach (var (variable, value) in start)
        {
            Program.SlotOf(variable, nameof(start));
            if (!double.IsFinite(value))
                throw new ArgumentOutOfRangeException(nameof(start), value, $"The start of {variable} must be finite.");
        }

        return Solve(new Deadline(Options.TimeLimit, cancellationToken), start, progress);
    }

    /// <summary>Solves under the caller's deadline, in place of the options' time limit.</summary>
    internal MipResult Solve(
        Deadline deadline, IReadOnlyDictionary<Variable, double>? start, IProgress<MipProgress>? progress)
    {
        using var use = guard.Enter();
        var begin = Stopwatch.GetTimestamp();
        var setup = new MipSetup(
            Options with { TimeLimit = null, NodeLimit = null, Threads = 1 }, LazyConstraints, UserCuts);
        if (run is null || !canResume || start is not null || !run.Snapshot.IsCurrent || run.Setup != setup)
            run = new MipRun(new ProgramSnapshot(Program), setup, start, earlier: run);

        // An exception of a callback leaves the search in the middle of a node.
        canResume = false;
        var (status, solution, bound, statistics) = run.Solve(deadline, Options, OnIncumbent, progress);
        canResume = true;
        return new MipResult(status, solution, bound, statistics with { Elapsed = Stopwatch.GetElapsedTime(begin) });
    }
}
