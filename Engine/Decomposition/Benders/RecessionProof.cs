namespace Boxstep;

/// <summary>
/// Checks a solution of the recession problem as a ray. That problem is solved within absolute tolerances, and a row
/// that a direction misses by even so little is missed by any amount far enough along it.
/// </summary>
internal sealed class RecessionProof(ScenarioSpace cone, Deadline deadline) : IRay
{
    private readonly StageLayout layout = cone.Layout;
    private readonly SecondStage stage = new(cone);
    private readonly double[] rates = new double[cone.Layout.Columns];
    private double[] direction = [];
    private double[] ray = [];
    private double noise;

    public long Pivots => stage.Program.Pivots;

    /// <returns>The direction without its noise, with 1 as its largest element; null unless it is a ray.</returns>
    public double[]? RayAlong(IReadOnlyList<double> direction)
    {
        var largest = direction.Select(Math.Abs).Append(double.Epsilon).Max();
        this.direction = [.. direction.Select(rate => rate / largest)];
        return RayCheck.Passes(this, largest: 1) ? ray : null;
    }

    public bool DropUpTo(double noise)
    {
        (this.noise, ray) = (noise, [.. direction.Select((rate, j) => Cleaned(j, rate, noise, cone.Core))]);
        return true;
    }

    public bool Holds()
    {
        ray.CopyTo(rates, 0);
        stage.MoveTo(ray);
        var (slope, size) = (0.0, 0.0);
        AddCosts(0, layout.FirstColumns, 1);
        for (var s = 0; s < cone.Count; s++)
        {
            stage.Load(s);
            var status = deadline.HasPassed(out var stop) ? stop : stage.Solve(deadline);
            if (status is not (SolveStatus.Optimal or SolveStatus.Unbounded))
                return false;
            for (var j = layout.FirstColumns; j < layout.Columns; j++)
                rates[j] = Cleaned(j, stage.Program.Value(layout.VariableOfColumn(j)), noise, stage.Numbers);
            if (!Enumerable.Range(0, layout.Rows).All(Meets))
                return false;
            AddCosts(layout.FirstColumns, layout.Columns, cone.ProbabilityOf(s));
        }
        return layout.Sign * slope < -RayCheck.CancelledShare * size;

        void AddCosts(int first, int end, double weight)
        {
            for (var j = first; j < end; j++)
            {
                var term = weight * stage.Numbers[layout.Cost(j)] * rates[j];
                (slope, size) = (slope + term, size + Math.Abs(term));
            }
        }
    }

    private bool Meets(int row)
    {
        var (rate, size) = layout.Row(row, stage.Numbers).DotWithSize(rates);
        var (bounds, slack) = (layout.RowBounds(row), RayCheck.CancelledShare * size);
        return rate >= stage.Numbers[bounds] - slack && rate <= stage.Numbers[bounds + 1] + slack;
    }

    private static double Cleaned(int column, double rate, double noise, double[] numbers)
    {
        var bounds = StageLayout.ColumnBounds(column);
        return Math.Abs(rate) <= noise ? 0 : Math.Clamp(rate, numbers[bounds], numbers[bounds + 1]);
    }
}
