using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of a two-stage solve. A solution is a first stage that leaves every scenario feasible. Its objective is
/// its cost plus the expected cost of the best second stage after it, and is infinite if a scenario is unbounded.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class TwoStageResult : ModelResult
{
    private readonly ScenarioSpace space;
    private readonly StageSolution found;

    internal TwoStageResult(ScenarioSpace space, StageSolution found, ModelStatistics statistics)
        : base(found.Status, space.Layout.Sense, found.Best?.Objective, found.Bound, statistics) =>
        (this.space, this.found) = (space, found);

    /// <summary>The values of <see cref="TwoStageProblem.FirstStage"/>, which can start another solve.</summary>
    public IReadOnlyList<double> FirstStage => found.Best?.FirstStage ?? throw Missing();

    /// <summary>The value of a first-stage variable.</summary>
    /// <exception cref="ArgumentException">The variable is not of the first stage.</exception>
    public double Value(Variable variable) => FirstStage[ColumnOf(variable)];

    /// <summary>The value of an expression of first-stage variables.</summary>
    /// <exception cref="ArgumentException">A variable is not of the first stage.</exception>
    public double Value(LinearExpression expression) => HasSolution ? expression.Evaluate(Value) : throw Missing();

    /// <summary>
    /// At an optimum, the rate at which the objective changes as the binding bound of a first-stage constraint rises.
    /// </summary>
    /// <exception cref="ArgumentException">The constraint is not of the first stage.</exception>
    public double Dual(Constraint constraint) =>
        space.Layout.RowOf(constraint) is var row && (uint)row >= (uint)space.Layout.FirstRows
            ? throw new ArgumentException(
                $"The constraint '{constraint}' is not of the first stage.", nameof(constraint))
            : Status == SolveStatus.Optimal ? found.Duals![row] : throw Missing();

    /// <summary>
    /// For an unbounded problem, a first-stage variable's part in a direction along which the solution stays feasible
    /// and the objective improves without end. All parts are zero if a scenario is unbounded by itself.
    /// </summary>
    /// <exception cref="ArgumentException">The variable is not of the first stage.</exception>
    public double UnboundedRay(Variable variable) => (found.Ray ?? throw Missing())[ColumnOf(variable)];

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
            var stage = new SecondStage(new ScenarioSizes(space).WithoutResidue())
            {
                Tolerance = ScenarioTolerance.Lenient,
            };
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
                $"The variable '{variable}' is not of the first stage. {nameof(SolveScenarios)} gives the second.",
                nameof(variable));

    private protected override (string, object?)[] OwnProperties() =>
    [
        (nameof(FirstStage), found.Best?.FirstStage),
        ("Variables", space.Layout.ColumnNames.Take(space.Layout.FirstColumns).Select((name, j) =>
            new (string, object?)[]
            {
                ("Name", name), (nameof(Value), found.Best?.FirstStage[j]), (nameof(UnboundedRay), found.Ray?[j]),
            })),
    ];
}
