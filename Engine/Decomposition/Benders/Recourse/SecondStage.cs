namespace Boxstep;

/// <summary>
/// The linear program over y for one x and one scenario at a time: the rows W y, with their bounds less T x. It is
/// always minimised. Going to another scenario or another x edits only what differs, so the simplex stays warm.
/// </summary>
internal sealed class SecondStage
{
    /// <summary>A row that is moved much further would pass for one without a bound.</summary>
    private const double LargestShift = 1e19;

    private static readonly SimplexOptions Options = new() { Presolve = false };

    private static readonly SimplexOptions StrictOptions =
        Options with { PrimalTolerance = 1e-12, Accuracy = SimplexAccuracy.Refined };

    private static readonly double[] Widenings = [1e-14, 1e-12, 1e-10, 2 * DriverTolerances.Feasibility];

    private readonly ScenarioCursor cursor;
    private readonly StageLayout layout;
    private readonly double[] decision;
    private readonly double[] shifts;

    public SecondStage(ScenarioSpace space)
    {
        (cursor, layout) = (new ScenarioCursor(space), space.Layout);
        (decision, shifts) = (new double[layout.FirstColumns], new double[layout.Rows]);
        Program = new Subproblem(layout.RecourseMatrix(Numbers), layout.RecourseRows, Options);
        for (var j = layout.FirstColumns; j < layout.Columns; j++)
        {
            SetCost(j);
            SetColumn(j);
        }
        SetRows();
    }

    /// <summary>The numbers of the loaded scenario, by place.</summary>
    public double[] Numbers => cursor.Numbers;

    /// <summary>It holds the outcome of the last solve.</summary>
    public Subproblem Program { get; }

    /// <summary>Whether the last solve was of a program with wider rows.</summary>
    public bool WasWidened { get; private set; }

    public ScenarioTolerance Tolerance
    {
        get;
        set => (field, Program.Options) = (value, value == ScenarioTolerance.Strict ? StrictOptions : Options);
    }

    /// <summary>The present x.</summary>
    public ReadOnlySpan<double> Decision => decision;

    /// <summary>A row's entry of T x.</summary>
    public double ShiftOf(int row) => shifts[row];

    /// <summary>
    /// The size of the largest side at which a row rests, as a measure of how large y is. The others may be huge
    /// numbers that stand for no limit.
    /// </summary>
    public double LargestSide()
    {
        var largest = 1.0;
        for (var i = layout.FirstRows; i < layout.Rows; i++)
        {
            var status = Program[layout.VariableOfRow(i)];
            var side = Numbers[layout.RowBounds(i) + (status == BasisStatus.AtUpper ? 1 : 0)];
            if (status != BasisStatus.Basic && double.IsFinite(side))
                largest = Math.Max(largest, Math.Abs(side) + Math.Abs(shifts[i]));
        }
        return largest;
    }

    public void MoveTo(ReadOnlySpan<double> point)
    {
        point.CopyTo(decision);
        foreach (var i in layout.LinkingRows)
            Shift(i);
    }

    public void Load(int scenario)
    {
        foreach (var places in cursor.MoveTo(scenario))
            Publish(places);
    }

    /// <summary>
    /// The driver places x on a feasibility cut only approximately, so a scenario that is barely infeasible has its
    /// rows widened, by the least share of their terms that will do.
    /// </summary>
    public SolveStatus Solve(Deadline deadline)
    {
        if (VectorKernels.MaxMagnitude(shifts) > LargestShift)
            return SolveStatus.Stalled;

        var status = Program.Solve(deadline);
        WasWidened = Fails(status);
        if (!WasWidened)
            return status;

        var shares = Widenings.AsSpan(0, Tolerance switch
        {
            ScenarioTolerance.Strict => 1,
            ScenarioTolerance.Ordinary => 2,
            _ => Widenings.Length,
        });
        if (!Fails(status = SolveWidened(shares[^1], deadline)))
        {
            foreach (var share in shares)
            {
                if (!Fails(status = SolveWidened(share, deadline)))
                    break;
            }
        }
        SetRows();
        return status;

        static bool Fails(SolveStatus status) => status is SolveStatus.Infeasible or SolveStatus.Stalled;
    }

    private SolveStatus SolveWidened(double share, Deadline deadline)
    {
        for (var i = layout.FirstRows; i < layout.Rows; i++)
        {
            var size = 1.0;
            foreach (var (j, entry) in layout.Technology(i, Numbers))
                size += Math.Abs(entry * decision[j]);
            var (lower, upper) = (Numbers[layout.RowBounds(i)], Numbers[layout.RowBounds(i) + 1]);
            Program.SetBounds(
                layout.VariableOfRow(i), lower - shifts[i] - share * (size + Math.Abs(lower)),
                upper - shifts[i] + share * (size + Math.Abs(upper)));
        }
        return Program.Solve(deadline);
    }

    /// <summary>Copies numbers into the program. Two bounds of one row or column go in together.</summary>
    private void Publish(int[] places)
    {
        for (var e = 0; e < places.Length; e++)
        {
            var (place, (kind, i, j)) = (places[e], layout[places[e]]);
            if (layout.IsBound(place) && e > 0 && places[e - 1] == (place ^ 1))
                continue;
            if (kind is NumberKind.RowLower or NumberKind.RowUpper)
                SetRow(i);
            else if (kind is NumberKind.ColumnLower or NumberKind.ColumnUpper)
                SetColumn(j);
            else if (kind == NumberKind.Cost)
                SetCost(j);
            else if (j < layout.FirstColumns)
                Shift(i);
            else
                Program.SetCoefficient(layout.VariableOfRow(i), layout.VariableOfColumn(j), Numbers[place]);
        }
    }

    private void Shift(int row)
    {
        shifts[row] = layout.Technology(row, Numbers).Dot(decision);
        SetRow(row);
    }

    private void SetCost(int column) =>
        Program.SetCost(layout.VariableOfColumn(column), layout.Sign * Numbers[layout.Cost(column)]);

    private void SetColumn(int column)
    {
        var bounds = StageLayout.ColumnBounds(column);
        Program.SetBounds(layout.VariableOfColumn(column), Numbers[bounds], Numbers[bounds + 1]);
    }

    private void SetRows()
    {
        for (var i = layout.FirstRows; i < layout.Rows; i++)
            SetRow(i);
    }

    private void SetRow(int row)
    {
        var bounds = layout.RowBounds(row);
        Program.SetBounds(layout.VariableOfRow(row), Numbers[bounds] - shifts[row], Numbers[bounds + 1] - shifts[row]);
    }
}
