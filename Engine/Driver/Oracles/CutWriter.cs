using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Takes what an oracle finds at a point y. Everything is copied, so the oracle may reuse its arrays.
/// </summary>
/// <remarks>
/// A cut must hold everywhere in Y: on or above its component when v is maximised, on or below when v is minimised.
/// A component may get several cuts. The tightest at y gives its value there, so that one must touch it,
/// unless the answer is marked with <see cref="MarkInexact(int)"/>.
/// A coordinate that a sparse slope names twice has the sum of its entries.
/// </remarks>
public sealed class CutWriter
{
    private readonly int componentCount;
    private readonly double[] point;
    private readonly CutBatch batch;

    internal CutWriter(CutBatch batch, double[] point, int componentCount) =>
        (this.batch, this.point, this.componentCount) = (batch, point, componentCount);

    /// <summary>
    /// A number from 0 to <see cref="BoxstepOptions.Threads"/> - 1 that no other running call of the oracle has. An
    /// oracle can keep one workspace for each.
    /// </summary>
    public int Worker { get; internal set; }

    /// <summary>
    /// For a subproblem that takes long. It is cancelled with the solve's token and at its time limit, and then no cuts
    /// are needed.
    /// </summary>
    public CancellationToken CancellationToken => Stop?.Token ?? default;

    /// <summary>
    /// How far a component's tightest cut may lie from its value at y, and still be of use. An oracle may ignore it and
    /// be exact, or do worse and try a quick heuristic. If the answers do not decide the step, the driver asks again at
    /// the same point with an accuracy of 0, which asks for the best that the oracle can do.
    /// </summary>
    public double Accuracy => batch.Accuracy;

    internal OracleToken? Stop { get; set; }

    /// <summary>How many answers have been marked as inexact in this round.</summary>
    internal int InexactCount => batch.Inexact.Count;

    /// <summary>Reports a component's value at y, and a subgradient there with one entry per coordinate.</summary>
    /// <exception cref="ArgumentException">A number is not finite, or an index or a length is wrong.</exception>
    public void AddSupport(int component, double value, ReadOnlySpan<double> slope, object? solution = null) =>
        Close(Checked(component), value, numberIsValue: true, Stage(slope), solution);

    /// <summary>Reports a component's value at y, and a sparse subgradient there.</summary>
    /// <exception cref="ArgumentException">A number is not finite, or an index or a length is wrong.</exception>
    public void AddSupport(
        int component, double value, ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope,
        object? solution = null) =>
        Close(Checked(component), value, numberIsValue: true, Stage(coordinates, slope), solution);

    /// <summary>
    /// Reports the cut constant + slope·y of a component. This is the natural form for a Lagrangian subproblem: the
    /// constant is its solution's cost, and the slope its use of the priced rows.
    /// </summary>
    /// <exception cref="ArgumentException">A number is not finite, or an index or a length is wrong.</exception>
    public void AddCut(int component, double constant, ReadOnlySpan<double> slope, object? solution = null) =>
        Close(Checked(component), constant, numberIsValue: false, Stage(slope), solution);

    /// <summary>Reports the cut constant + slope·y of a component, with a sparse slope.</summary>
    /// <exception cref="ArgumentException">A number is not finite, or an index or a length is wrong.</exception>
    public void AddCut(
        int component, double constant, ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope,
        object? solution = null) =>
        Close(Checked(component), constant, numberIsValue: false, Stage(coordinates, slope), solution);

    /// <summary>
    /// Reports that constant + slope·y ≥ 0 holds throughout Y, whichever the sense. If y violates it, the components
    /// need no cuts.
    /// </summary>
    /// <exception cref="ArgumentException">A number is not finite, or the length is wrong.</exception>
    public void AddFeasibilityCut(double constant, ReadOnlySpan<double> slope, object? solution = null) =>
        Close(Cut.Feasibility, constant, numberIsValue: false, Stage(slope), solution);

    /// <summary>Reports that constant + slope·y ≥ 0 holds throughout Y, with a sparse slope.</summary>
    /// <exception cref="ArgumentException">A number is not finite, or an index or a length is wrong.</exception>
    public void AddFeasibilityCut(
        double constant, ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope, object? solution = null) =>
        Close(Cut.Feasibility, constant, numberIsValue: false, Stage(coordinates, slope), solution);

    /// <summary>
    /// Reports a value that v cannot pass, such as the objective of a feasible primal solution. The driver stops when
    /// it comes within the gap of it, and aims its subgradient steps at it.
    /// </summary>
    /// <exception cref="ArgumentException">The bound is not finite.</exception>
    public void AddBound(double bound)
    {
        if (!double.IsFinite(bound))
            throw new ArgumentException(FormattableString.Invariant($"The oracle reported the bound {bound}."));
        batch.Bound = Math.Min(batch.Bound, batch.Sign * bound);
    }

    /// <summary>
    /// Reports that the component's cuts in this answer hold, but may not touch it at y, as when they come from a
    /// heuristic. Nothing is known about its value, except that it does not pass them.
    /// </summary>
    /// <exception cref="ArgumentException">The index is wrong.</exception>
    public void MarkInexact(int component) => batch.MarkInexact(Checked(component), double.NegativeInfinity);

    /// <summary>
    /// Reports that the component's cuts in this answer hold, but may not touch it at y, and that its value there lies
    /// between them and a bound. For a Lagrangian subproblem that is the bound of the solver that was stopped early.
    /// </summary>
    /// <param name="component">The component.</param>
    /// <param name="bound">At most its value when v is maximised, and at least its value when v is minimised.</param>
    /// <exception cref="ArgumentException">The index is wrong, or the bound is NaN or on the wrong side.</exception>
    public void MarkInexact(int component, double bound)
    {
        if (!(batch.Sign * bound < double.PositiveInfinity))
            throw new ArgumentException(FormattableString.Invariant($"The oracle reported the bound {bound}."));
        batch.MarkInexact(Checked(component), batch.Sign * bound);
    }

    /// <summary>
    /// Reports that the subproblem could not be solved. The solve ends as <see cref="SolveStatus.Stalled"/>, with the
    /// best point and bound found before this one.
    /// </summary>
    public void GiveUp() => batch.HasGivenUp = true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Checked(int component) => (uint)component < (uint)componentCount
        ? component
        : throw NoSuch(nameof(component), component, componentCount);

    /// <summary>Copies a slope to the free end of the batch, and multiplies it by the point.</summary>
    private (int Length, double Product) Stage(ReadOnlySpan<double> slope)
    {
        if (slope.Length != point.Length)
            throw WrongLength(slope.Length, point.Length);
        batch.Reserve(slope.Length, out var indices, out var entries);
        var (end, product) = (0, 0.0);
        for (var i = 0; i < slope.Length; i++)
        {
            indices[end] = i;
            entries[end] = slope[i];
            end += slope[i] != 0 ? 1 : 0;
            product += slope[i] * point[i];
        }
        return (end, product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Length, double Product) Stage(ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope)
    {
        if (slope.Length != coordinates.Length)
            throw WrongLength(slope.Length, coordinates.Length);
        batch.Reserve(coordinates.Length, out var indices, out var entries);
        var (y, product) = (point, 0.0);
        for (var e = 0; e < coordinates.Length; e++)
        {
            var i = coordinates[e];
            if ((uint)i >= (uint)y.Length)
                throw NoSuch("coordinate", i, y.Length);
            (indices[e], entries[e]) = (i, slope[e]);
            product += slope[e] * y[i];
        }
        return (slope.Length, product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(int component, double number, bool numberIsValue, (int, double) staged, object? solution)
    {
        // The point is finite, so a slope that is not shows in the product.
        var (length, product) = staged;
        if (!double.IsFinite(number + product))
            throw NotFinite(component, number);
        var constant = numberIsValue ? Intercept(number, product, length) : number;
        var value = numberIsValue ? number : number + product;
        value *= component == Cut.Feasibility ? 1 : batch.Sign;
        batch.Add(component, constant, value, length, solution);
    }

    /// <summary>The constant of the staged support, which has to hold near the origin too.</summary>
    private double Intercept(double value, double product, int length)
    {
        batch.Reserve(length, out var indices, out var entries);
        var magnitude = new Affine(1, value, indices, entries).MagnitudeAt(point);
        return value - product + batch.Sign * DriverTolerances.CancellationError(value - product, magnitude);
    }

    private static ArgumentOutOfRangeException NoSuch(string what, int index, int count) =>
        new(what, $"The oracle reported {what} {index}, but there are {count}, counted from 0.");

    private static ArgumentException WrongLength(int length, int coordinates) =>
        new($"The oracle reported a slope of {length} entries for {coordinates} coordinates.");

    private static ArgumentException NotFinite(int component, double number) => new(
        $"The oracle reported NaN or an infinity in the {(double.IsFinite(number) ? "slope" : "value")} of " +
        (component == Cut.Feasibility
            ? "a feasibility cut."
            : $"component {component}. Where v has no finite value, report a feasibility cut."));
}
