namespace Boxstep;

/// <summary>Solves a <see cref="ConvexProgram"/> with the driver. It calls the functions one at a time.</summary>
public sealed class ConvexSolver : ModelSolver<IReadOnlyList<double>, ConvexResult>
{
    /// <summary>A point at which every constraint is below this is far enough inside to pull others towards.</summary>
    private const double DeepEnough = -1e-2;

    private IReadOnlyList<double>? lastPoint;

    /// <summary>A solver that does no work until it is asked.</summary>
    public ConvexSolver(ConvexProgram program, BoxstepOptions? options = null)
        : base(options) => Program = program ?? throw new ArgumentNullException(nameof(program));

    /// <summary>The program that it solves.</summary>
    public ConvexProgram Program { get; }

    /// <summary>Solves the program as it now stands. An exception of a function reaches the caller as it is.</summary>
    /// <param name="start">
    /// Where to start, which need not be feasible. By default, this solver's last solution, or else the origin.
    /// </param>
    /// <param name="progress">Told the state after each point.</param>
    /// <param name="cancellationToken">Ends the solve with the best point and bound so far.</param>
    /// <exception cref="InvalidOperationException">
    /// A function's answer is not finite, or shows that it has the wrong curvature or a wrong subgradient.
    /// </exception>
    public ConvexResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override ConvexResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        start = Checked(start, Program.Dimension) ?? lastPoint;
        var options = Options;
        var deadline = new Deadline(options.TimeLimit, cancellationToken, options.TimeProvider);
        var constraints = new CheckedFunctions("constraint", [.. Program.Constraints], Program.Dimension);
        var deepest = new DeepestPoint(constraints);
        var search = new BoxstepStatistics();
        if (constraints.Count > 0)
        {
            // Half the calls at most, so that a limited solve still comes to its objective.
            var limits = new BoxstepOptions
            {
                Cutoff = DeepEnough,
                OracleCallLimit = AtLeastOne(options.OracleCallLimit / 2),
                OracleTolerance = options.OracleTolerance,
            };
            search = Program.DriverFor(deepest, limits).Solve(Sense.Minimize, start, null, deadline).Statistics;
            options = options with { OracleCallLimit = AtLeastOne(options.OracleCallLimit - search.OracleCalls) };
        }

        var result = new ConvexRun(Program, constraints, deepest, progress, deadline).Solve(start, options, search);
        lastPoint = result.HasSolution && result.Status != SolveStatus.Unbounded ? result.Point : lastPoint;
        return result;
    }

    private static long? AtLeastOne(long? calls) => calls < 1 ? 1 : calls;
}
