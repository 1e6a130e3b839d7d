namespace Boxstep;

/// <summary>The outcome of a two-stage solve. Later solves leave it as it is.</summary>
/// <remarks>Asking for what the outcome does not include throws <see cref="InvalidOperationException"/>.</remarks>
public sealed class TwoStageResult
{
    private readonly ScenarioSpace space;
    private readonly BoxstepResult driven;
    private readonly BoxstepRow[] rows;

    internal TwoStageResult(
        ScenarioSpace space, SolveStatus status, BoxstepResult driven, BoxstepRow[] rows,
        TwoStageStatistics statistics) =>
        (this.space, Status, this.driven, this.rows, Statistics) = (space, status, driven, rows, statistics);

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>Whether a first stage was found that leaves every scenario feasible.</summary>
    public bool HasSolution => driven.HasPoint;

    /// <summary>
    /// The cost of the first stage found, plus the expected cost of the best second stage after it. It is infinite if
    /// a scenario is unbounded.
    /// </summary>
    public double Objective => !HasSolution ? throw Lacks("solution") : HasUnboundedScenario ? Bound : driven.Value;

    /// <summary>A value that no solution can beat; infinite if none was proved.</summary>
    public double Bound => Status == SolveStatus.Infeasible || !HasUnboundedScenario ? driven.Bound
        : space.Layout.Sense == Sense.Minimize ? double.NegativeInfinity : double.PositiveInfinity;

    /// <summary>The values of <see cref="TwoStageProblem.FirstStage"/>, which can start another solve.</summary>
    public IReadOnlyList<double> FirstStage => HasSolution ? driven.Point : throw Lacks("solution");

    /// <summary>The work done.</summary>
    public TwoStageStatistics Statistics { get; }

    internal IReadOnlyList<double>? Ray { get; init; }

    /// <summary>If so, the driver's value and bound leave that scenario out.</summary>
    internal bool HasUnboundedScenario { get; init; }

    /// <summary>The value of a first-stage variable.</summary>
    /// <exception cref="ArgumentException">The variable is not of the first stage.</exception>
    public double Value(Variable variable) => FirstStage[ColumnOf(variable)];

    /// <summary>
    /// At an optimum, the rate at which the objective changes as the binding bound of a first-stage constraint rises.
    /// </summary>
    /// <exception cref="ArgumentException">The constraint is not of the first stage.</exception>
    public double Dual(Constraint constraint) =>
        space.Layout.RowOf(constraint) is var row && (uint)row >= (uint)rows.Length
            ? throw new ArgumentException("The constraint is not of the first stage.", nameof(constraint))
            : Status == SolveStatus.Optimal ? driven.Dual(rows[row]) : throw Lacks("dual solution");

    /// <summary>
    /// For an unbounded problem, a first-stage variable's part in a direction along which the solution stays feasible
    /// and the objective improves without end. All parts are zero if a scenario is unbounded by itself.
    /// </summary>
    /// <exception cref="ArgumentException">The variable is not of the first stage.</exception>
    public double UnboundedRay(Variable variable) => (Ray ?? throw Lacks("unbounded ray"))[ColumnOf(variable)];

    /// <summary>
    /// The best second stage of each scenario, in order, after the first stage found. Each is solved when it is
    /// reached, so that they need not all be in memory.
    /// </summary>
    public IEnumerable<ScenarioSolution> SolveScenarios()
    {
        double[] decision = [.. FirstStage];
        return Solutions();

        IEnumerable<ScenarioSolution> Solutions()
        {
            var stage = new SecondStage(space) { IsLenient = true };
            stage.MoveTo(decision);
            for (var s = 0; s < space.Count; s++)
            {
                stage.Load(s);
                yield return new ScenarioSolution(
                    space.ProbabilityOf(s), space.Layout, decision, stage.Columns, stage.Solve(default));
            }
        }
    }

    private int ColumnOf(Variable variable) =>
        space.Layout.ColumnOf(variable) is >= 0 and var column && column < space.Layout.FirstColumns
            ? column
            : throw new ArgumentException(
                $"The variable is not of the first stage. {nameof(SolveScenarios)} gives the second.",
                nameof(variable));

    private InvalidOperationException Lacks(string what) => new($"The result holds no {what}: its status is {Status}.");
}
