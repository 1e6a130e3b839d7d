using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// What some subproblems have reported at one point, as plain data: cuts, a bound, or that they gave up. It does not
/// know who computed it. Its buffers are used again for the next point.
/// </summary>
internal sealed class CutBatch
{
    private readonly List<Entry> entries = [];
    private readonly List<object> solutions = [];
    private int[] coordinates = new int[64];
    private double[] slopes = new double[64];

    /// <summary>The cuts of paths, loads and other sets have the same entries, so one array serves many.</summary>
    private double[] keptSlope = [];
    private int used;

    /// <summary>+1 if v is maximised, otherwise -1. Values and the bound are those of sign × v.</summary>
    public double Sign { get; private set; }

    /// <summary>The tightest bound reported.</summary>
    public double Bound { get; set; }

    public bool HasGivenUp { get; set; }

    public ReadOnlySpan<Entry> Entries => CollectionsMarshal.AsSpan(entries);

    /// <inheritdoc cref="CutWriter.Accuracy"/>
    public double Accuracy { get; private set; }

    /// <summary>
    /// The first entry of the present round. Those before it are from a rough round at the same point.
    /// </summary>
    public int RoundStart { get; private set; }

    /// <summary>
    /// The components whose cuts of this round may not touch them, each with a value that it reaches.
    /// </summary>
    public List<(int Component, double Bound)> Inexact { get; } = [];

    public void MarkInexact(int component, double bound) => Inexact.Add((component, bound));

    /// <summary>Gets ready for further answers at the same point.</summary>
    public void BeginRound(double accuracy)
    {
        Inexact.Clear();
        (Accuracy, RoundStart) = (accuracy, entries.Count);
    }

    public void Clear(double sign)
    {
        entries.Clear();
        solutions.Clear();
        (Sign, used, Bound, HasGivenUp) = (sign, 0, double.PositiveInfinity, false);
    }

    /// <summary>Gives room for the slope of the next cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int length, out Span<int> nextCoordinates, out Span<double> nextSlope)
    {
        if (used + length > slopes.Length)
        {
            Growth.Ensure(ref coordinates, used + length);
            Growth.Ensure(ref slopes, used + length);
        }

        nextCoordinates = coordinates.AsSpan(used, length);
        nextSlope = slopes.AsSpan(used, length);
    }

    /// <summary>Adds a cut whose slope stands at the start of the room that was reserved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int component, double constant, double value, int length, object? solution)
    {
        if (solution is not null)
            solutions.Add(solution);
        entries.Add(new Entry(component, constant, value, used, length, solution is null ? -1 : solutions.Count - 1));
        used += length;
    }

    public Affine FunctionOf(in Entry entry) => new(
        entry.Component == Cut.Feasibility ? 1 : Sign, entry.Constant,
        coordinates.AsSpan(entry.Start, entry.Length), slopes.AsSpan(entry.Start, entry.Length));

    public object? SolutionOf(in Entry entry) => entry.Solution < 0 ? null : solutions[entry.Solution];

    /// <summary>
    /// A copy of the entry that outlives this point. It keeps even a slope that is tiny beside the others, since that
    /// coordinate may have other units.
    /// </summary>
    public Cut Keep(in Entry entry)
    {
        var function = FunctionOf(entry);
        if (!keptSlope.AsSpan().StartsWith(function.Slope))
            keptSlope = function.Slope.ToArray();
        var indices = function.Coordinates.ToArray();
        return new Cut(entry.Component, entry.Constant, indices, keptSlope, SolutionOf(entry), function.Sign);
    }

    /// <summary>A reported cut. Its value is at the point, with the sign applied.</summary>
    internal readonly record struct Entry(
        int Component, double Constant, double Value, int Start, int Length, int Solution);
}
