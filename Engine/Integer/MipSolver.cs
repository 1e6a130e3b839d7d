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
        Record(start: null, progress, cancellationToken);

    /// <inheritdoc cref="Solve(IProgress{MipProgress}, CancellationToken)"/>
    public MipResult Solve(CancellationToken cancellationToken) => Record(null, null, cancellationToken);

    /// <summary>
    /// Solves from the solution, if it has one, of a result of this program or of a clone. Variables that either lacks
    /// are left to the solver.
    /// </summary>
    /// <exception cref="InvalidOperationException">The solver is in use.</exception>
    public MipResult Solve(
        MipResult start, IProgress<MipProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(start);
        var known = start.Snapshot.Variables.Where(Program.Contains);
        return Record(start.HasSolution ? known.ToDictionary(x => x, start.Value) : null, progress, cancellationToken);
    }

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

        return Record(start, progress, cancellationToken);
    }

    /// <summary>Solves on a thread of the pool. A cancelled solve is a status, and does not cancel the task.</summary>
    public Task<MipResult> SolveAsync(CancellationToken cancellationToken = default) =>
        SolveAsync(progress: null, cancellationToken);

    /// <inheritdoc cref="SolveAsync(CancellationToken)"/>
    public Task<MipResult> SolveAsync(
        IProgress<MipProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(progress, cancellationToken), CancellationToken.None);

    /// <summary>Solves on a thread of the pool, from the solution of an earlier result.</summary>
    public Task<MipResult> SolveAsync(
        MipResult start, IProgress<MipProgress>? progress, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(start, progress, cancellationToken), CancellationToken.None);

    /// <summary>
    /// Finds out why the program is infeasible: bounds, and demands for whole numbers, that cannot all hold. Where the
    /// relaxation is feasible, this takes a few searches for each of them. It has the time limit of one solve, and the
    /// node limit for each search. Lazy constraints play no part.
    /// </summary>
    /// <param name="cancellationToken">Ends the search with the smallest conflict that is proved so far.</param>
    public ProgramConflict FindConflict(CancellationToken cancellationToken = default)
    {
        using var activity = SolveActivity.Start($"{nameof(MipSolver)}.{nameof(FindConflict)}");
        var work = new DiagnosisWork(new Deadline(Options.TimeLimit, cancellationToken));
        var conflict = new IntegerConflictSearch(Program, Options, work).Run();
        activity?.Record(conflict.Status, null, work.Pivots, null);
        return conflict;
    }

    /// <inheritdoc cref="SimplexSolver.FindRepair"/>
    public ProgramRepair FindRepair(
        Func<ProgramLimit, double>? weight = null, CancellationToken cancellationToken = default)
    {
        var elastic = new ElasticProgram(Program, weight);
        var solver = new MipSolver(elastic.Program, Options) { LazyConstraints = LazyConstraints };
        var result = solver.Solve(cancellationToken);
        return elastic.Read(result.Status, result.HasSolution ? result.Value : null);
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
        return new MipResult(
            run.Snapshot, status, solution, bound, statistics with { Elapsed = Stopwatch.GetElapsedTime(begin) });
    }

    private MipResult Record(
        IReadOnlyDictionary<Variable, double>? start, IProgress<MipProgress>? progress, CancellationToken token)
    {
        using var activity = SolveActivity.Start(nameof(MipSolver));
        var isWarm = start is not null || run is not null;
        var result = Solve(new Deadline(Options.TimeLimit, token), start, progress);
        activity?.Record(result.Status, result.HasSolution ? result.Objective : null, result.Statistics.Pivots, isWarm);
        activity?.SetTag("boxstep.nodes", result.Statistics.Nodes);
        return result;
    }
}
