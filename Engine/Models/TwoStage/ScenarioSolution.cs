namespace Boxstep;

/// <summary>What is best done in one scenario, once the first stage is decided.</summary>
public sealed class ScenarioSolution
{
    private readonly StageLayout layout;
    private readonly double[] decision;
    private readonly Variable[] columns;
    private readonly SimplexResult result;

    internal ScenarioSolution(
        double probability, StageLayout layout, double[] decision, Variable[] columns, SimplexResult result) =>
        (Probability, this.layout, this.decision, this.columns, this.result) =
            (probability, layout, decision, columns, result);

    /// <summary>The scenario's probability.</summary>
    public double Probability { get; }

    /// <summary>How the scenario's own solve ended: optimal, unless the scenario is unbounded.</summary>
    public SolveStatus Status => result.Status;

    /// <summary>The objective of the second stage alone, not weighted by the probability.</summary>
    public double Objective => result.Objective;

    /// <summary>The value of a variable of either stage.</summary>
    /// <exception cref="ArgumentException">The variable is not of the problem.</exception>
    public double Value(Variable variable) => layout.ColumnOf(variable) switch
    {
        < 0 => throw new ArgumentException("The variable is not of this problem.", nameof(variable)),
        var column => column < decision.Length ? decision[column] : result.Value(columns[column]),
    };
}
