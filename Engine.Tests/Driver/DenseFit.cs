namespace Boxstep.Tests;

/// <summary>Minus the absolute errors of a dense linear fit, whose samples are dealt out to the components.</summary>
internal sealed class DenseFit : IOracle
{
    private readonly double[][] rows;
    private readonly double[] targets;

    public DenseFit(Random random, int dimension, int components = 1, double[] units = null)
    {
        (Dimension, ComponentCount) = (dimension, components);
        rows = [.. Enumerable.Range(0, 3 * dimension).Select(_ =>
            Enumerable.Range(0, dimension).Select(i => (random.NextDouble() - 0.5) * (units?[i] ?? 1)).ToArray())];
        targets = [.. rows.Select(_ => 10 * random.NextDouble())];
    }

    public int Dimension { get; }

    public int ComponentCount { get; }

    /// <summary>Whether the errors count as log cosh, which makes the function smooth.</summary>
    public bool IsSmooth { get; init; }

    public Action<int, CutWriter> AfterAnswer { get; set; }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        var (value, slope) = At(subproblem, point);
        cuts.AddSupport(subproblem, value, slope, solution: slope);
        AfterAnswer?.Invoke(subproblem, cuts);
    }

    public (double Value, double[] Slope) At(int component, ReadOnlySpan<double> point)
    {
        var (value, slope) = (0.0, new double[Dimension]);
        for (var s = component; s < rows.Length; s += ComponentCount)
        {
            var error = targets[s];
            for (var i = 0; i < Dimension; i++)
                error -= rows[s][i] * point[i];
            value -= Math.Abs(error) + (IsSmooth ? Math.Log(1 + Math.Exp(-2 * Math.Abs(error))) : 0);
            for (var i = 0; i < Dimension; i++)
                slope[i] += (IsSmooth ? Math.Tanh(error) : Math.Sign(error)) * rows[s][i];
        }

        return (value, slope);
    }

    /// <summary>The maximum with absolute errors, from the linear program.</summary>
    public double Optimum()
    {
        var program = new LinearProgram(Sense.Maximize);
        Variable[] y = [.. Enumerable.Range(0, Dimension).Select(_ => program.AddVariable(0, double.NegativeInfinity))];
        foreach (var (row, target) in rows.Zip(targets))
        {
            Variable[] columns = [.. y, program.AddVariable(-1), program.AddVariable(-1)];
            program.AddConstraint(target, target, columns, [.. row, 1, -1]);
        }

        return new SimplexSolver(program).Solve().Objective;
    }
}
