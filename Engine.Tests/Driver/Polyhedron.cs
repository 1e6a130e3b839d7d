namespace Boxstep.Tests;

/// <summary>
/// A random piecewise linear concave function over a polyhedron, as an oracle and as one explicit linear program.
/// Small whole numbers make ties, flat tops, empty domains and unbounded functions common.
/// </summary>
internal sealed class Polyhedron : IOracle
{
    private const double Inf = double.PositiveInfinity;

    public Polyhedron(Random random, bool hasExplicitParts = true, bool isLarge = false, int? dimension = null)
    {
        Dimension = dimension ?? (isLarge ? random.Next(50, 60) : random.Next(1, 7));
        Sign = random.Next(2) * 2 - 1;
        var scale = Math.Pow(10, random.Next(-1, 3));
        var (components, mostPieces) = isLarge ? (random.Next(520, 700), 4) : (random.Next(1, 5), 14);
        (components, mostPieces) = dimension is { } n ? (random.Next(1, 1 + n / 2), 3 * n) : (components, mostPieces);
        Pieces = [.. Enumerable.Range(0, components).Select(_ => Planes(random.Next(1, mostPieces), -9, scale))];
        Hidden = Planes(random.Next(3) == 0 ? 0 : random.Next(5), -3, 1);
        Rows = [.. Planes(random.Next(2) * random.Next(3), -3, 1)
            .Select(row => (row, Width: new[] { 0, 4, Inf }[random.Next(3)]))];
        Weights = [.. Pieces.Select(_ => new[] { 1, 1, 0.25, 3, 0 }[random.Next(5)])];
        Linear = Planes(1, 0, scale * random.Next(2))[0];
        Lower = [.. Enumerable.Range(0, Dimension).Select(_ => new[] { -Inf, 0, -6 }[random.Next(3)])];
        Upper = [.. Lower.Select(lower => new[] { Inf, Inf, 9, Math.Max(0, lower) }[random.Next(4)])];
        Start = [.. Lower.Select(_ => (double)random.Next(2) * random.Next(-20, 20))];
        Kinks = Planes(random.Next(2) * 2, -9, scale);
        if (!hasExplicitParts)
            (Rows, Kinks) = ([], []);

        Plane[] Planes(int count, int least, double size) => [.. Enumerable.Range(0, count).Select(_ => new Plane(
            size * random.Next(least, 10),
            [.. Enumerable.Range(0, Dimension).Select(_ => random.Next(3) == 0 ? 0 : size * random.Next(-4, 5))]))];
    }

    public int Dimension { get; }

    public int ComponentCount => Pieces.Length;

    /// <summary>The driver gets the function times this, and minimises if it is -1.</summary>
    public int Sign { get; }

    public Sense Sense => Sign > 0 ? Sense.Maximize : Sense.Minimize;

    public Plane[][] Pieces { get; }

    /// <summary>Constraints that only the oracle knows.</summary>
    public Plane[] Hidden { get; }

    /// <summary>Explicit rows: 0 ≤ plane ≤ width.</summary>
    public (Plane Plane, double Width)[] Rows { get; }

    /// <summary>The pieces of one more component, which the driver gets as an explicit linear program.</summary>
    public Plane[] Kinks { get; }

    public double[] Weights { get; }

    public Plane Linear { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Start { get; }

    public BoxstepRow[] RowHandles { get; private set; }

    public ExplicitComponent KinkHandle { get; private set; }

    public Action BeforeEachAnswer { get; set; }

    /// <summary>Writes a component's answer in place of the exact one.</summary>
    public Action<int, double[], CutWriter> Answer { get; set; }

    public BoxstepDriver NewDriver(BoxstepOptions options)
    {
        var driver = new BoxstepDriver(this, options with { OracleCallLimit = 100_000 });
        int[] all = [.. Enumerable.Range(0, Dimension)];
        RowHandles = [.. Rows.Select(row => driver.Problem.AddRow(-Inf, Inf, all, row.Plane.Slope))];
        Describe(driver.Problem);
        if (Kinks.Length > 0)
        {
            var (mix, couplings) = KinkProgram();
            KinkHandle = driver.Problem.AddExplicitComponent(mix, couplings);
        }
        return driver;
    }

    public (LinearProgram Program, (Variable, int, double)[] Couplings) KinkProgram()
    {
        var mix = new LinearProgram(Sign > 0 ? Sense.Minimize : Sense.Maximize);
        Variable[] shares = [.. Kinks.Select(kink => mix.AddVariable(Sign * kink.Constant))];
        mix.AddConstraint(1, 1, shares, [1, 1]);
        return (mix, [.. Kinks.SelectMany((kink, j) => kink.Slope.Select((g, i) => (shares[j], i, Sign * g)))]);
    }

    public void Describe(BoxstepProblem problem)
    {
        problem.Constant = Sign * Linear.Constant;
        for (var i = 0; i < Dimension; i++)
        {
            problem.SetBounds(i, Lower[i], Upper[i]);
            problem.SetLinearTerm(i, Sign * Linear.Slope[i]);
        }
        for (var k = 0; k < Weights.Length; k++)
            problem.SetWeight(k, Weights[k]);
        foreach (var ((plane, width), handle) in Rows.Zip(RowHandles))
            problem.SetBounds(handle, -plane.Constant, width - plane.Constant);
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        BeforeEachAnswer?.Invoke();
        var y = point.ToArray();
        Assert.True(SatisfiesExplicit(y), "the oracle was asked outside the bounds and rows");
        if (Hidden.Where(plane => plane.At(y) < -1e-9 * plane.SizeAt(y)).MinBy(plane => plane.At(y)) is { } worst)
        {
            cuts.AddFeasibilityCut(worst.Constant, worst.Slope, worst);
            return;
        }
        if (Answer is null)
            Report(subproblem, Pieces[subproblem].MinBy(plane => plane.At(y)), y, cuts);
        else
            Answer(subproblem, y, cuts);
    }

    public void Report(int component, Plane piece, double[] y, CutWriter cuts) =>
        cuts.AddSupport(component, Sign * piece.At(y), [.. piece.Slope.Select(g => Sign * g)], piece);

    public double ValueAt(IReadOnlyList<double> y) =>
        Linear.At(y) + Kinks.Select(kink => kink.At(y)).DefaultIfEmpty().Min() +
        Pieces.Select((pieces, k) => Weights[k] * pieces.Min(plane => plane.At(y))).Sum();

    public bool Contains(IReadOnlyList<double> y) =>
        SatisfiesExplicit(y) && Hidden.All(plane => plane.At(y) >= -1e-7 * plane.SizeAt(y));

    /// <summary>The maximum of the concave function, from the program with every piece written out.</summary>
    public SimplexResult SolveWhole()
    {
        var program = new LinearProgram(Sense.Maximize) { ObjectiveConstant = Linear.Constant };
        Variable[] y = [.. Lower.Select((lower, i) => program.AddVariable(Linear.Slope[i], lower, Upper[i]))];
        foreach (var (pieces, weight) in Pieces.Zip(Weights).Append((Kinks, 1)).Where(pair => pair.Item1.Length > 0))
        {
            var sigma = program.AddVariable(weight, -Inf);
            foreach (var piece in pieces)
                program.AddConstraint(-piece.Constant, Inf, [.. y, sigma], [.. piece.Slope, -1]);
        }
        foreach (var (plane, width) in Rows.Concat(Hidden.Select(plane => (plane, Inf))))
            program.AddConstraint(-plane.Constant, width - plane.Constant, y, plane.Slope);
        return new SimplexSolver(program).Solve();
    }

    private bool SatisfiesExplicit(IReadOnlyList<double> y) =>
        y.Select((value, i) => value >= Lower[i] && value <= Upper[i]).All(inside => inside) &&
        Rows.All(row =>
            row.Plane.At(y) >= -1e-7 * row.Plane.SizeAt(y) &&
            row.Plane.At(y) <= row.Width + 1e-7 * row.Plane.SizeAt(y));

    internal sealed record Plane(double Constant, double[] Slope)
    {
        public double At(IReadOnlyList<double> y) => Constant + Slope.Zip(y, (g, value) => g * value).Sum();

        public double SizeAt(IReadOnlyList<double> y) =>
            1 + Math.Abs(Constant) + Slope.Zip(y, (g, value) => Math.Abs(g * value)).Sum();
    }
}
