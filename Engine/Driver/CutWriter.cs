using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Takes what an oracle finds at a point y. Everything is copied, so the oracle may reuse its arrays.
/// </summary>
/// <remarks>
/// A cut must hold everywhere in Y: on or above its component when v is maximised, on or below when v is minimised.
/// A component may get several cuts. The tightest at y gives its value there, so that one must touch it.
/// A coordinate that a sparse slope names twice has the sum of its entries.
/// </remarks>
public sealed class CutWriter
{
    private readonly int componentCount;
    private readonly double[] point;
    private readonly List<Entry> entries = [];
    private int[] coordinates = new int[64];
    private double[] slopes = new double[64];
    private int used;
    private double sign;

    internal CutWriter(double[] point, int componentCount)
    {
        this.point = point;
        this.componentCount = componentCount;
    }

    /// <summary>
    /// A number from 0 to <see cref="BoxstepOptions.Threads"/> - 1 that no other running call of the oracle has. An
    /// oracle can keep one workspace for each.
    /// </summary>
    public int Worker { get; internal set; }

    /// <summary>The solve's token, for a subproblem that takes long. Once it is cancelled, no cuts are needed.</summary>
    public CancellationToken CancellationToken { get; internal set; }

    /// <summary>The tightest bound reported, as one from above on the maximised function.</summary>
    internal double Bound { get; private set; }

    internal ReadOnlySpan<Entry> Entries => CollectionsMarshal.AsSpan(entries);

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
        Bound = Math.Min(Bound, sign * bound);
    }

    /// <summary>Makes room for the next point, of a function that is maximised after multiplying by the sign.</summary>
    internal void Reset(double sign)
    {
        this.sign = sign;
        entries.Clear();
        used = 0;
        Bound = double.PositiveInfinity;
    }

    internal Affine FunctionOf(in Entry entry) => new(
        entry.Component == Cut.Feasibility ? 1 : sign, entry.Constant,
        coordinates.AsSpan(entry.Start, entry.Length), slopes.AsSpan(entry.Start, entry.Length));

    /// <summary>
    /// A copy of the entry that outlives this point. Slopes that are only rounding noise beside the others become zero,
    /// since they would ruin the scaling of the local problem.
    /// </summary>
    internal Cut Keep(in Entry entry)
    {
        var function = FunctionOf(entry);
        var slope = function.Slope.ToArray();
        var noise = DriverTolerances.Noise * VectorKernels.MaxMagnitude(slope);
        foreach (ref var g in slope.AsSpan())
            g = Math.Abs(g) < noise ? 0 : g;
        return new Cut(entry.Component, entry.Constant, function.Coordinates.ToArray(), slope, entry.Solution, function.Sign);
    }

    private int Checked(int component) => (uint)component < (uint)componentCount
        ? component
        : throw new ArgumentOutOfRangeException(
            nameof(component), $"The oracle reported component {component}, but there are {componentCount}.");

    private int Stage(ReadOnlySpan<double> slope)
    {
        if (slope.Length != point.Length)
        {
            throw new ArgumentException(
                $"The oracle reported a slope of {slope.Length} entries, but y has {point.Length}.", nameof(slope));
        }
        Reserve(slope.Length);
        var end = used;
        for (var i = 0; i < slope.Length; i++)
        {
            coordinates[end] = i;
            slopes[end] = slope[i];
            end += slope[i] != 0 ? 1 : 0;
        }
        return end - used;
    }

    private int Stage(ReadOnlySpan<int> coordinates, ReadOnlySpan<double> slope)
    {
        if (slope.Length != coordinates.Length)
        {
            throw new ArgumentException(
                $"The oracle reported {slope.Length} slopes for {coordinates.Length} coordinates.", nameof(slope));
        }
        if (slope.IsEmpty)
            return 0;
        if (MemoryMarshal.Cast<int, uint>(coordinates).IndexOfAnyInRange((uint)point.Length, uint.MaxValue) is >= 0 and var e)
        {
            throw new ArgumentOutOfRangeException(
                nameof(coordinates), $"The oracle reported coordinate {coordinates[e]}, but y has {point.Length}.");
        }
        Reserve(slope.Length);
        coordinates.CopyTo(this.coordinates.AsSpan(used));
        slope.CopyTo(slopes.AsSpan(used));
        return slope.Length;
    }

    private void Reserve(int length)
    {
        if (used + length <= slopes.Length)
            return;
        Array.Resize(ref coordinates, 2 * (used + length));
        Array.Resize(ref slopes, 2 * (used + length));
    }

    private void Close(int component, double number, bool numberIsValue, int length, object? solution)
    {
        // The point is finite, so a slope that is not shows in the product.
        var product = Affine.Dot(coordinates.AsSpan(used, length), slopes.AsSpan(used, length), point);
        if (!double.IsFinite(number + product))
            throw NotFinite(component, number);
        var (constant, value) = numberIsValue ? (number - product, number) : (number, number + product);
        value *= component == Cut.Feasibility ? 1 : sign;
        entries.Add(new Entry(component, constant, value, used, length, solution));
        used += length;
    }

    private static ArgumentException NotFinite(int component, double number) => new(
        $"The oracle reported NaN or an infinity in the {(double.IsFinite(number) ? "slope" : "value")} of " +
        (component == Cut.Feasibility
            ? "a feasibility cut."
            : $"component {component}. Where v has no finite value, report a feasibility cut."));

    /// <summary>A reported cut. Its value is at the point, with the sign applied.</summary>
    internal readonly record struct Entry(
        int Component, double Constant, double Value, int Start, int Length, object? Solution);
}
