namespace Boxstep;

/// <summary>
/// The outcome of a two-stage solve. A solution is a first stage that leaves every scenario feasible. Its objective is
/// its cost plus the expected cost of the best second stage after it, and is infinite if a scenario is unbounded.
/// </summary>
public sealed class TwoStageResult : ModelResult
{
    private readonly ScenarioSpace space;
    private readonly BoxstepResult driven;
    private readonly BoxstepRow[] rows;

    internal TwoStageResult(BendersModel model, SolveStatus status, BoxstepResult driven, ModelStatistics statistics)
        : base(
            status, model.Space.Layout.Sense, driven.HasPoint ? Endless(model) ?? driven.Value : null,
            status == SolveStatus.Infeasible ? driven.Bound : Endless(model) ?? driven.Bound, statistics) =>
        (space, this.driven, rows) = (model.Space, driven, model.Rows);

    /// <summary>The values of <see cref="TwoStageProblem.FirstStage"/>, which can start another solve.</summary>
    public IReadOnlyList<double> FirstStage => HasSolution ? driven.Point : throw Missing();

    internal IReadOnlyList<double>? Ray { get; init; }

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
            : Status == SolveStatus.Optimal ? driven.Dual(rows[row]) : throw Missing();

    /// <summary>
    /// For an unbounded problem, a first-stage variable's part in a direction along which the solution stays feasible
    /// and the objective improves without end. All parts are zero if a scenario is unbounded by itself.
    /// </summary>
    /// <exception cref="ArgumentException">The variable is not of the first stage.</exception>
    public double UnboundedRay(Variable variable) => (Ray ?? throw Missing())[ColumnOf(variable)];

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
                yield return new ScenarioSolution(space.ProbabilityOf(s), stage.Solve(default), space.Layout, stage);
            }
        }
    }

    private int ColumnOf(Variable variable) =>
        space.Layout.ColumnOf(variable) is >= 0 and var column && column < space.Layout.FirstColumns
            ? column
            : throw new ArgumentException(
                $"The variable is not of the first stage. {nameof(SolveScenarios)} gives the second.",
                nameof(variable));

    /// <summary>The objective with an unbounded scenario, which the driver's value and bound leave out.</summary>
    private static double? Endless(BendersModel model) =>
        model.Oracle.HasUnboundedScenario ? model.Space.Layout.Sign * double.NegativeInfinity : null;
}
