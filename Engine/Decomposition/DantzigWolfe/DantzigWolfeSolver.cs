namespace Boxstep;

/// <summary>
/// Solves a linear program by pricing its coupling rows (section 4; Dantzig and Wolfe, 1960). Without those rows the
/// program falls into blocks, which the solver finds, and solves in parallel, each on a simplex of its own.
/// </summary>
/// <remarks>
/// The program may be edited in any way between solves. The next solve starts from the last prices, the blocks' bases
/// and those of their points and rays that are still feasible. A constraint added later is a coupling row if it spans
/// several blocks.
/// </remarks>
public sealed class DantzigWolfeSolver : ModelSolver<IReadOnlyDictionary<Constraint, double>, DantzigWolfeResult>
{
    private readonly BlockOracle oracle;
    private IReadOnlyDictionary<Constraint, double>? lastPrices;
    private List<BlockProposal> proposals = [];
    private Sense lastSense;

    /// <param name="program">The whole program, which is not copied.</param>
    /// <param name="couplingRows">The constraints that tie the blocks together.</param>
    /// <param name="options">The driver's options.</param>
    /// <exception cref="ArgumentException">A coupling row is not of the program.</exception>
    public DantzigWolfeSolver(
        LinearProgram program, IEnumerable<Constraint> couplingRows, BoxstepOptions? options = null)
        : base(options)
    {
        ArgumentNullException.ThrowIfNull(program);
        ArgumentNullException.ThrowIfNull(couplingRows);
        (Program, lastSense) = (program, program.Sense);
        oracle = new BlockOracle(new BlockStructure(program, couplingRows));
    }

    /// <summary>The program that is solved.</summary>
    public LinearProgram Program { get; }

    /// <summary>Solves the program as it is now.</summary>
    /// <param name="start">
    /// Prices to start from, with the signs of duals; a coupling row without one starts at 0, and other constraints are
    /// ignored. By default, the prices of the last solve.
    /// </param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    /// <exception cref="ArgumentException">A price is not finite, or its constraint is of another program.</exception>
    public DantzigWolfeResult Solve(
        IReadOnlyDictionary<Constraint, double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override DantzigWolfeResult Run(
        IReadOnlyDictionary<Constraint, double>? start, IProgress<ModelProgress>? progress,
        CancellationToken cancellationToken) =>
        Solve(start, progress, new Deadline(Options.TimeLimit, cancellationToken, Options.TimeProvider));

    internal DantzigWolfeResult Solve(
        IReadOnlyDictionary<Constraint, double>? start, IProgress<ModelProgress>? progress, Deadline deadline)
    {
        if (start?.Any(price => !Program.Owns(price.Key) || !double.IsFinite(price.Value)) == true)
            throw new ArgumentException("Each price must be finite, and of a row of this program.", nameof(start));
        var senseChanged = Program.Sense != lastSense;
        oracle.FollowEdits(senseChanged);
        (lastSense, lastPrices) = (Program.Sense, senseChanged ? null : lastPrices);

        start ??= lastPrices;
        var prices = Array.ConvertAll(
            oracle.Structure.CouplingRows, row => start?.GetValueOrDefault(Program.ConstraintAt(row)) ?? 0);
        var run = new DantzigWolfeRun(oracle, proposals, Options, progress, deadline);
        var result = run.Solve(prices, isWarm: start is not null);
        proposals = run.Proposals;
        lastPrices = result.HasPrices ? result.Prices : start?.ToDictionary();
        return result;
    }
}
