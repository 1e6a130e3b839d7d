namespace Boxstep.Tests;

/// <summary>The usual test problems of nonsmooth convex optimisation, with their starts and known optima.</summary>
internal static class ClassicalProblems
{
    public static (ConvexProgram Program, double[] Start, double Optimum) Named(string name) => name switch
    {
        "CB2" => (Of(2, Largest(Charalambous(2, 4))), [1, -0.1], 1.9522245),
        "CB3" => (Of(2, Largest(Charalambous(4, 2))), [2, 2], 2),
        "MAXQUAD" => (Of(10, Largest([.. Enumerable.Range(1, 5).Select(MaxQuadPiece)])),
            [.. Enumerable.Repeat(1.0, 10)], -0.8414083),
        "Goffin" => (Of(50, Goffin), [.. Enumerable.Range(1, 50).Select(i => i - 25.5)], 0),
        "Rosen-Suzuki" => (Of(4, Largest([RosenSuzuki[0], .. RosenSuzuki[1..].Select(Penalized)])), new double[4], -44),
        "Rosen-Suzuki with constraints" => (Of(4, RosenSuzuki[0], RosenSuzuki[1..]), new double[4], -44),
        _ => throw new ArgumentException(name),
    };

    /// <summary>Σ squares·x² + linear·x + constant.</summary>
    public static SubgradientFunction Separable(double[] squares, double[] linear, double constant) => (x, g) =>
    {
        var value = constant;
        for (var i = 0; i < x.Length; i++)
        {
            value += (squares[i] * x[i] + linear[i]) * x[i];
            g[i] = 2 * squares[i] * x[i] + linear[i];
        }
        return value;
    };

    private static SubgradientFunction[] RosenSuzuki { get; } =
    [
        Separable([1, 1, 2, 1], [-5, -5, -21, 7], 0),
        Separable([1, 1, 1, 1], [1, -1, 1, -1], -8),
        Separable([1, 2, 1, 2], [-1, 0, 0, -1], -10),
        Separable([2, 1, 1, 0], [2, -1, 0, -1], -5),
    ];

    private static ConvexProgram Of(
        int dimension, SubgradientFunction objective, params SubgradientFunction[] constraints)
    {
        var program = new ConvexProgram(dimension);
        program.AddTerm(objective);
        Array.ForEach(constraints, program.AddConstraint);
        return program;
    }

    private static SubgradientFunction Largest(SubgradientFunction[] pieces) => (x, g) =>
    {
        var point = x.ToArray();
        return pieces.MaxBy(piece => piece(point, new double[point.Length]))(x, g);
    };

    private static SubgradientFunction Penalized(SubgradientFunction constraint) => (x, g) =>
    {
        var slope = new double[x.Length];
        var value = RosenSuzuki[0](x, g) + 10 * constraint(x, slope);
        for (var i = 0; i < x.Length; i++)
            g[i] += 10 * slope[i];
        return value;
    };

    private static SubgradientFunction[] Charalambous(int p, int q) =>
    [
        (x, g) =>
        {
            (g[0], g[1]) = (p * Math.Pow(x[0], p - 1), q * Math.Pow(x[1], q - 1));
            return Math.Pow(x[0], p) + Math.Pow(x[1], q);
        },
        Separable([1, 1], [-4, -4], 8),
        (x, g) =>
        {
            var value = 2 * Math.Exp(x[1] - x[0]);
            (g[0], g[1]) = (-value, value);
            return value;
        },
    ];

    private static double Goffin(ReadOnlySpan<double> x, Span<double> g)
    {
        var point = x.ToArray();
        g.Fill(-1);
        g[x.IndexOf(point.Max())] += 50;
        return 50 * point.Max() - point.Sum();
    }

    private static SubgradientFunction MaxQuadPiece(int k)
    {
        var a = new double[11, 11];
        for (var i = 1; i <= 10; i++)
        {
            for (var j = i + 1; j <= 10; j++)
                a[i, j] = a[j, i] = Math.Exp((double)i / j) * Math.Cos(i * j) * Math.Sin(k);
        }
        for (var i = 1; i <= 10; i++)
            a[i, i] = i / 10.0 * Math.Abs(Math.Sin(k)) + Enumerable.Range(1, 10).Sum(j => Math.Abs(a[i, j]));

        return (x, g) =>
        {
            var value = 0.0;
            for (var i = 1; i <= 10; i++)
            {
                var (product, b) = (0.0, Math.Exp((double)i / k) * Math.Sin(i * k));
                for (var j = 1; j <= 10; j++)
                    product += a[i, j] * x[j - 1];
                value += (product - b) * x[i - 1];
                g[i - 1] = 2 * product - b;
            }
            return value;
        };
    }
}
