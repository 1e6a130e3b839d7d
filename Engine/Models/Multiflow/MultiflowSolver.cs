namespace Boxstep;

/// <summary>Solves multicommodity flow by pricing the capacities, with shortest paths as the subproblem.</summary>
public sealed class MultiflowSolver : ModelSolver<IReadOnlyList<double>, RoutingResult>
{
    private readonly SharedCapacities capacities;
    private RoutingDual dual;
    private long costVersion;

    /// <summary>A solver that follows the edits of its problem.</summary>
    public MultiflowSolver(MultiflowProblem problem, BoxstepOptions? options = null)
        : base(options)
    {
        Problem = problem ?? throw new ArgumentNullException(nameof(problem));
        capacities = new SharedCapacities(problem);
        dual = new RoutingDual(problem.Graph, problem.CommodityArray, capacities);
        costVersion = problem.CostVersion;
    }

    /// <summary>The problem that is solved.</summary>
    public MultiflowProblem Problem { get; }

    /// <summary>Solves the problem, going on from the prices and paths of the last solve.</summary>
    /// <param name="start">Other prices to start from, one for each arc.</param>
    /// <param name="progress">Told the state after each call of the oracle.</param>
    /// <param name="cancellationToken">Ends the solve with the best solution and bound so far.</param>
    public RoutingResult Solve(
        IReadOnlyList<double>? start = null, IProgress<ModelProgress>? progress = null,
        CancellationToken cancellationToken = default) => Record(Run, start, progress, cancellationToken);

    private protected override RoutingResult Run(
        IReadOnlyList<double>? start, IProgress<ModelProgress>? progress, CancellationToken cancellationToken)
    {
        start = Checked(start, Problem.Graph.ArcCount);
        if (costVersion != Problem.CostVersion)
        {
            // Each cut holds the cost of its paths.
            dual = new RoutingDual(Problem.Graph, Problem.CommodityArray, capacities) { LastPoint = dual.LastPoint };
            costVersion = Problem.CostVersion;
        }

        var options = Options;
        var deadline = new Deadline(options.TimeLimit, cancellationToken, options.TimeProvider);
        var solution = dual.Solve(Problem.CommodityArray, start, capacities.Ceiling(), options, progress, deadline);
        if (solution.Status != SolveStatus.Stalled || !WholeProgram.Fits(WholeMultiflow.Size(Problem)))
            return new(solution);

        var whole = new WholeMultiflow(Problem).Solve(solution.Work, deadline);
        if (whole is not { Primal: var (cost, flows, _), Prices: { } prices })
            return new(solution);
        var check = dual.Show(flows, cost, prices);
        check.AddBound(whole.Bound);
        return new(check.Passes(options.CheckedGap) ? whole : solution);
    }
}
