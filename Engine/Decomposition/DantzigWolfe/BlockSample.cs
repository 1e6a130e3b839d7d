namespace Boxstep;

/// <summary>
/// Every tenth block, standing for all. Where many blocks share the same coupling rows, its prices are close to the
/// whole program's, and the other blocks never make the long way there from prices of zero.
/// </summary>
internal sealed class BlockSample : IOracle
{
    private const int Stride = 10;
    private const int FewestDraws = 4;

    /// <summary>The sample's estimate of a coupling row's coefficients may be off by this factor.</summary>
    private const double Misjudgment = 2;

    private readonly BlockOracle oracle;

    private BlockSample(BlockOracle oracle) => this.oracle = oracle;

    public int Dimension => oracle.Dimension;

    public int ComponentCount => (oracle.ComponentCount + Stride - 1) / Stride;

    /// <summary>How many blocks each of the sample stands for.</summary>
    public double Weight => (double)oracle.ComponentCount / ComponentCount;

    /// <summary>Null if there are few blocks, or the sample would not be like the whole.</summary>
    public static BlockSample? Of(BlockOracle oracle) =>
        new BlockSample(oracle) is { ComponentCount: >= FewestDraws, Dimension: > 0 } sample &&
        Array.TrueForAll(oracle.Structure.CouplingRows, sample.Represents)
            ? sample
            : null;

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts) =>
        oracle.Evaluate(subproblem * Stride, component: subproblem, point, cuts);

    private bool Represents(int row)
    {
        var (whole, estimate, weight) = (0.0, 0.0, Weight);
        foreach (var (column, coefficient) in oracle.Structure.Program.Matrix.Row(row))
        {
            var block = oracle.Structure.BlockOfColumn(column);
            whole += block >= 0 ? Math.Abs(coefficient) : 0;
            estimate += block % Stride == 0 ? weight * Math.Abs(coefficient) : 0;
        }
        return estimate <= Misjudgment * whole && whole <= Misjudgment * estimate;
    }
}
