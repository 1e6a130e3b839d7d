namespace Boxstep;

/// <summary>
/// One way in which the future may turn out: its probability, and the numbers of a linear program that then differ.
/// Each call returns the scenario, so calls chain. Of two values for one number, the later counts.
/// </summary>
public sealed class Scenario
{
    private readonly List<Change> changes = [];

    /// <summary>A scenario that changes nothing yet.</summary>
    /// <param name="probability">
    /// Used as it is, as the weight of the scenario's cost. A scenario of probability 0 must still be feasible.
    /// </param>
    public Scenario(double probability) => Probability = probability is >= 0 and <= 1
        ? probability
        : throw new ArgumentOutOfRangeException(nameof(probability), probability, "It must be from 0 to 1.");

    /// <summary>A scenario that starts with the changes of another.</summary>
    internal Scenario(double probability, Scenario parent)
        : this(probability) => changes.AddRange(parent.changes);

    /// <summary>The weight of the scenario's cost.</summary>
    public double Probability { get; }

    internal IReadOnlyList<Change> Changes => changes;

    /// <summary>Changes the cost of a second-stage variable.</summary>
    public Scenario SetCost(Variable variable, double cost) => With(new(NumberKind.Cost, default, variable), cost);

    /// <summary>Changes the lower bound of a second-stage variable.</summary>
    public Scenario SetLower(Variable variable, double lower) =>
        With(new(NumberKind.ColumnLower, default, variable), lower);

    /// <summary>Changes the upper bound of a second-stage variable.</summary>
    public Scenario SetUpper(Variable variable, double upper) =>
        With(new(NumberKind.ColumnUpper, default, variable), upper);

    /// <summary>Changes both bounds of a second-stage variable.</summary>
    public Scenario SetBounds(Variable variable, double lower, double upper)
    {
        Check(NumberKind.ColumnUpper, upper);
        return SetLower(variable, lower).SetUpper(variable, upper);
    }

    /// <summary>Changes the lower bound of a constraint.</summary>
    public Scenario SetLower(Constraint constraint, double lower) =>
        With(new(NumberKind.RowLower, constraint, default), lower);

    /// <summary>Changes the upper bound of a constraint.</summary>
    public Scenario SetUpper(Constraint constraint, double upper) =>
        With(new(NumberKind.RowUpper, constraint, default), upper);

    /// <summary>Changes both bounds of a constraint.</summary>
    public Scenario SetBounds(Constraint constraint, double lower, double upper)
    {
        Check(NumberKind.RowUpper, upper);
        return SetLower(constraint, lower).SetUpper(constraint, upper);
    }

    /// <summary>Changes the coefficient of a variable of either stage. It may be 0 in the program.</summary>
    public Scenario SetCoefficient(Constraint constraint, Variable variable, double coefficient) =>
        With(new(NumberKind.Coefficient, constraint, variable), coefficient);

    internal Scenario With(NumberHandle number, double value)
    {
        Check(number.Kind, value);
        changes.Add(new Change(number, value));
        return this;
    }

    private static void Check(NumberKind kind, double value)
    {
        var (isValid, parameter, rule) = kind switch
        {
            NumberKind.ColumnLower or NumberKind.RowLower =>
                (value < double.PositiveInfinity, "lower", "A lower bound is a number or -∞."),
            NumberKind.ColumnUpper or NumberKind.RowUpper =>
                (value > double.NegativeInfinity, "upper", "An upper bound is a number or +∞."),
            _ => (double.IsFinite(value), kind == NumberKind.Cost ? "cost" : "coefficient", "It must be finite."),
        };
        if (!isValid)
            throw new ArgumentOutOfRangeException(parameter, value, rule);
    }

    internal readonly record struct Change(NumberHandle Number, double Value);
}
