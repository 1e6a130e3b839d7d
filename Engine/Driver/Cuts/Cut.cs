using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>An affine function of y, constant + slope·y, as an oracle reported it.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class Cut : IJsonObject
{
    /// <summary>The <see cref="Component"/> of a feasibility cut.</summary>
    public const int Feasibility = -1;

    private readonly int[] coordinates;

    /// <summary>It may be shared with other cuts, and longer than this one needs.</summary>
    private readonly double[] slope;

    internal Cut(int component, double constant, int[] coordinates, double[] slope, object? solution, double sign)
    {
        Component = component;
        Constant = constant;
        this.coordinates = coordinates;
        this.slope = slope;
        Solution = solution;
        Sign = sign;
    }

    /// <summary>The component that this cut supports, or <see cref="Feasibility"/>.</summary>
    public int Component { get; }

    /// <summary>The value at y = 0.</summary>
    public double Constant { get; }

    /// <summary>The coordinates that have an entry in <see cref="Slope"/>, in the order reported.</summary>
    public ReadOnlySpan<int> Coordinates => coordinates;

    /// <summary>The slope along each of <see cref="Coordinates"/>.</summary>
    public ReadOnlySpan<double> Slope => slope.AsSpan(0, coordinates.Length);

    /// <summary>What the oracle attached: the subproblem's solution behind this cut.</summary>
    public object? Solution { get; }

    /// <summary>
    /// The driver always maximises, so it sees the cuts of a convex function negated: this factor is then -1.
    /// </summary>
    internal double Sign { get; }

    /// <summary>The function as the driver sees it, with <see cref="Sign"/> applied.</summary>
    internal Affine Function => new(Sign, Constant, coordinates, Slope);

    /// <summary>This cut with an entry for a new coordinate.</summary>
    internal Cut With(int coordinate, double entry) =>
        entry == 0 ? this : new(Component, Constant, [.. coordinates, coordinate], [.. Slope, entry], Solution, Sign);

    internal Cut With(SummedCuts parts) => new(Component, Constant, coordinates, slope, parts, Sign);

    internal static Cut OfDense(int component, double constant, double[] slope, object? solution, double sign)
    {
        int[] nonzeros = [.. Enumerable.Range(0, slope.Length).Where(i => slope[i] != 0)];
        return new(component, constant, nonzeros, Array.ConvertAll(nonzeros, i => slope[i]), solution, sign);
    }

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Component), Component), (nameof(Constant), Constant), (nameof(Coordinates), coordinates),
        (nameof(Slope), Slope.ToArray()),
    ];
}
