using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// What is known about the function without asking the oracle:
/// v(y) = constant + c·y + w₁v₁(y) + ... + w_K v_K(y) + explicit components, over bounds and rows on y.
/// At first y is free, c is zero and each weight is 1. All of it may change between solves; a refused call changes
/// nothing.
/// </summary>
public sealed class BoxstepProblem
{
    private readonly List<ExplicitPart> parts = [];

    internal BoxstepProblem(int dimension, int componentCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(dimension);
        ArgumentOutOfRangeException.ThrowIfNegative(componentCount);
        Lower = Filled(dimension, double.NegativeInfinity);
        Upper = Filled(dimension, double.PositiveInfinity);
        Linear = new double[dimension];
        Scales = Filled(dimension, 1);
        Weights = Filled(componentCount, 1);
    }

    /// <summary>The number of coordinates of y.</summary>
    public int Dimension => Lower.Length;

    /// <summary>The number of components that the oracle evaluates.</summary>
    public int ComponentCount => Weights.Length;

    /// <summary>The constant term of v.</summary>
    public double Constant { get; set => Change(ref field, Finite(value)); }

    internal double[] Lower { get; private set; }

    internal double[] Upper { get; private set; }

    internal double[] Linear { get; private set; }

    internal double[] Scales { get; private set; }

    internal bool HasScales { get; private set; }

    internal double[] Weights { get; }

    /// <summary>The rows and the explicit components, in the order added. A changed one is a new object.</summary>
    internal IReadOnlyList<ExplicitPart> Parts => parts;

    /// <summary>Grows with every edit.</summary>
    internal long Version { get; private set; }

    /// <summary>Bounds one coordinate. Bounds that cross make Y empty.</summary>
    public void SetBounds(int coordinate, double lower, double upper)
    {
        CheckLimits(lower, upper);
        Change(ref Lower[Checked(coordinate, Dimension)], lower);
        Upper[coordinate] = upper;
    }

    /// <summary>Gives every coordinate the same bounds.</summary>
    public void SetBounds(double lower, double upper)
    {
        CheckLimits(lower, upper);
        for (var i = 0; i < Dimension; i++)
            SetBounds(i, lower, upper);
    }

    /// <summary>Sets all of c.</summary>
    public void SetLinearTerm(ReadOnlySpan<double> slopes)
    {
        if (slopes.Length != Dimension)
            throw new ArgumentException($"There must be {Dimension} slopes, one for each coordinate.", nameof(slopes));
        foreach (var slope in slopes)
            Finite(slope, nameof(slopes));
        slopes.CopyTo(Linear);
        Version++;
    }

    /// <summary>Sets one entry of c.</summary>
    public void SetLinearTerm(int coordinate, double slope) =>
        Change(ref Linear[Checked(coordinate, Dimension)], Finite(slope));

    /// <summary>
    /// Sets a component's weight, such as a scenario's probability or a commodity's demand. Its cuts stay valid.
    /// </summary>
    public void SetWeight(int component, double weight)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Finite(weight) + 0.0, nameof(weight));
        Change(ref Weights[Checked(component, ComponentCount)], weight);
    }

    /// <summary>Stretches the box along one coordinate, whose unit differs from the others'.</summary>
    public void SetScale(int coordinate, double scale)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Finite(scale), nameof(scale));
        Change(ref Scales[Checked(coordinate, Dimension)], scale);
        HasScales = true;
    }

    /// <summary>Adds the row lower ≤ coefficients·y ≤ upper, with sparse coefficients.</summary>
    public BoxstepRow AddRow(
        double lower, double upper, ReadOnlySpan<int> coordinates, ReadOnlySpan<double> coefficients)
    {
        CheckLimits(lower, upper);
        if (coordinates.Length != coefficients.Length)
            throw new ArgumentException("There must be one coefficient for each coordinate.", nameof(coefficients));
        for (var e = 0; e < coordinates.Length; e++)
        {
            Checked(coordinates[e], Dimension, nameof(coordinates));
            Finite(coefficients[e], nameof(coefficients));
        }
        return new BoxstepRow(this, Add(ExplicitPart.Row(lower, upper, coordinates.ToArray(), coefficients.ToArray())));
    }

    /// <summary>Changes the limits of a row. Infinite ones switch it off.</summary>
    public void SetBounds(BoxstepRow row, double lower, double upper)
    {
        CheckLimits(lower, upper);
        if (row.Problem != this)
            throw new ArgumentException("The row is not of this problem.", nameof(row));
        parts[row.Index] = parts[row.Index].WithLimits(lower, upper);
        Version++;
    }

    /// <summary>
    /// Adds to v the optimum of a small linear program whose costs depend on y. It goes into the local problem as it
    /// is, so it takes no cuts. The program is copied. It minimises if v is to be maximised, and the other way round.
    /// Points at which it is unbounded lie outside Y.
    /// </summary>
    /// <param name="program">The program at y = 0.</param>
    /// <param name="couplings">Each adds coefficient × y[coordinate] to the cost of a variable.</param>
    /// <exception cref="ArgumentException">The program is infeasible, or a coupling does not fit.</exception>
    public ExplicitComponent AddExplicitComponent(
        LinearProgram program, ReadOnlySpan<(Variable Variable, int Coordinate, double Coefficient)> couplings) =>
        new(this, Add(PartOf(program, couplings)));

    /// <summary>
    /// Gives an explicit component another program or other couplings. To edit it, change the program that it was
    /// copied from, and pass that again. The oracle's cuts stay valid.
    /// </summary>
    /// <param name="component">The component.</param>
    /// <param name="program">The program at y = 0.</param>
    /// <param name="couplings">Each adds coefficient × y[coordinate] to the cost of a variable.</param>
    /// <exception cref="ArgumentException">The program is infeasible, or another argument does not fit.</exception>
    public void SetExplicitComponent(
        ExplicitComponent component, LinearProgram program,
        ReadOnlySpan<(Variable Variable, int Coordinate, double Coefficient)> couplings)
    {
        if (component.Problem != this)
            throw new ArgumentException("The component is not of this problem.", nameof(component));
        parts[component.Index] = PartOf(program, couplings);
        Version++;
    }

    /// <summary>
    /// Refuses what does not suit a new coordinate. Its bounds have to allow 0, where v is as it was.
    /// </summary>
    internal static void CheckCoordinate(double lower, double upper, double linearTerm)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(double.IsNaN(lower) ? 1 : lower, 0, nameof(lower));
        ArgumentOutOfRangeException.ThrowIfLessThan(double.IsNaN(upper) ? -1 : upper, 0, nameof(upper));
        Finite(linearTerm);
    }

    internal void AddCoordinate(double lower, double upper, double linearTerm)
    {
        (Lower, Upper) = ([.. Lower, lower], [.. Upper, upper]);
        (Linear, Scales) = ([.. Linear, linearTerm], [.. Scales, 1]);
        Version++;
    }

    private ExplicitPart PartOf(
        LinearProgram program, ReadOnlySpan<(Variable Variable, int Coordinate, double Coefficient)> couplings)
    {
        ArgumentNullException.ThrowIfNull(program);
        foreach (var (variable, coordinate, coefficient) in couplings)
        {
            program.SlotOf(variable, nameof(couplings));
            Checked(coordinate, Dimension, nameof(couplings));
            Finite(coefficient, nameof(couplings));
        }
        return ExplicitPart.Component(program, couplings);
    }

    private int Add(ExplicitPart part)
    {
        parts.Add(part);
        Version++;
        return parts.Count - 1;
    }

    private void Change(ref double place, double value)
    {
        place = value;
        Version++;
    }

    private static double[] Filled(int length, double value)
    {
        var array = new double[length];
        Array.Fill(array, value);
        return array;
    }

    private static void CheckLimits(double lower, double upper)
    {
        if (!(lower < double.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(lower), lower, "A lower limit is a number or -∞.");
        if (!(upper > double.NegativeInfinity))
            throw new ArgumentOutOfRangeException(nameof(upper), upper, "An upper limit is a number or +∞.");
    }

    private static int Checked(int index, int count, [CallerArgumentExpression(nameof(index))] string? name = null) =>
        (uint)index < (uint)count
            ? index
            : throw new ArgumentOutOfRangeException(name, index, $"There are {count}, counted from 0.");

    private static double Finite(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "It must be finite.");
}
