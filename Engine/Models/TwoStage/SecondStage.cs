namespace Boxstep;

/// <summary>
/// The linear program over y for one x and one scenario at a time: the rows W y, with their bounds less T x. Going to
/// another scenario or another x edits only what differs, so the simplex solver stays warm.
/// </summary>
internal sealed class SecondStage
{
    /// <summary>So many of the widenings make up for rounding error alone.</summary>
    private const int StrictWidenings = 2;

    private static readonly SimplexOptions Options = new() { Presolve = false };
    private static readonly double[] Widenings = [1e-14, 1e-12, 1e-10, 2 * DriverTolerances.Feasibility];

    private readonly ScenarioCursor cursor;
    private readonly StageLayout layout;
    private readonly LinearProgram program;
    private readonly double[] decision;
    private readonly double[] shifts;

    public SecondStage(ScenarioSpace space)
    {
        (cursor, layout) = (new ScenarioCursor(space), space.Layout);
        (decision, shifts) = (new double[layout.FirstColumns], new double[layout.Rows]);
        program = new LinearProgram(layout.Sense);
        (Columns, Rows) = (new Variable[layout.Columns], new Constraint[layout.Rows]);
        for (var j = layout.FirstColumns; j < layout.Columns; j++)
        {
            var bounds = StageLayout.ColumnBounds(j);
            Columns[j] = program.AddVariable(Numbers[layout.Cost(j)], Numbers[bounds], Numbers[bounds + 1]);
        }
        var variables = new Variable[layout.Columns];
        for (var i = layout.FirstRows; i < layout.Rows; i++)
        {
            var entries = layout.Recourse(i, Numbers);
            for (var e = 0; e < entries.Length; e++)
                variables[e] = Columns[entries.Indices[e]];
            var bounds = layout.RowBounds(i);
            Rows[i] = program.AddConstraint(
                Numbers[bounds], Numbers[bounds + 1], variables.AsSpan(0, entries.Length), entries.Values);
        }
        Solver = new SimplexSolver(program, Options);
    }

    /// <summary>The numbers of the loaded scenario, by place.</summary>
    public double[] Numbers => cursor.Numbers;

    /// <summary>The variables, by column of the layout.</summary>
    public Variable[] Columns { get; }

    /// <summary>The constraints, by row of the layout.</summary>
    public Constraint[] Rows { get; }

    public SimplexSolver Solver { get; }

    /// <summary>The pivots of the last solve.</summary>
    public long Pivots { get; private set; }

    /// <summary>Whether the last solve was of a program with wider rows.</summary>
    public bool WasWidened { get; private set; }

    /// <summary>Whether rows may be widened by the driver's whole tolerance, and not only by rounding error.</summary>
    public bool IsLenient { get; set; }

    /// <summary>The present x.</summary>
    public ReadOnlySpan<double> Decision => decision;

    /// <summary>A row's entry of T x.</summary>
    public double ShiftOf(int row) => shifts[row];

    /// <summary>The size of the largest right-hand side, as a measure of how large y may be.</summary>
    public double LargestSide()
    {
        var largest = 1.0;
        for (var place = layout.RowBounds(layout.FirstRows); place < layout.RowBounds(layout.Rows); place++)
        {
            if (double.IsFinite(Numbers[place]))
                largest = Math.Max(largest, Math.Abs(Numbers[place]) + Math.Abs(shifts[layout[place].Row]));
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
    /// Solves from the solver's basis. The driver places x on a feasibility cut only approximately, so a scenario
    /// that is barely infeasible has its rows widened, by the least share of their terms that will do.
    /// </summary>
    public SimplexResult Solve(Deadline deadline, SimplexResult? reuse = null)
    {
        var result = Solver.Solve(deadline, reuse);
        Pivots = result.Statistics.Pivots;
        WasWidened = Fails(result);
        if (!WasWidened)
            return result;

        var shares = Widenings.AsSpan(0, IsLenient ? Widenings.Length : StrictWidenings);
        if (!Fails(SolveWidened(shares[^1], deadline, result)))
        {
            foreach (var share in shares)
            {
                if (!Fails(SolveWidened(share, deadline, result)))
                    break;
            }
        }
        for (var i = layout.FirstRows; i < layout.Rows; i++)
            SetRow(i);
        return result;

        static bool Fails(SimplexResult result) => result.Status is SolveStatus.Infeasible or SolveStatus.Stalled;
    }

    private SimplexResult SolveWidened(double share, Deadline deadline, SimplexResult last)
    {
        for (var i = layout.FirstRows; i < layout.Rows; i++)
        {
            var size = 1.0;
            foreach (var (j, entry) in layout.Technology(i, Numbers))
                size += Math.Abs(entry * decision[j]);
            var (lower, upper) = (Numbers[layout.RowBounds(i)], Numbers[layout.RowBounds(i) + 1]);
            program.SetBounds(
                Rows[i], lower - shifts[i] - share * (size + Math.Abs(lower)),
                upper - shifts[i] + share * (size + Math.Abs(upper)));
        }
        if (last.Status == SolveStatus.Stalled)
            Solver.ClearBasis();
        Pivots += Solver.Solve(deadline, last).Statistics.Pivots;
        return last;
    }

    /// <summary>Copies numbers into the program.</summary>
    private void Publish(int[] places)
    {
        var lastRow = -1;
        foreach (var place in places)
        {
            var (kind, i, j) = layout[place];
            if (kind is NumberKind.RowLower or NumberKind.RowUpper)
            {
                if (i != lastRow)
                    SetRow(lastRow = i);
            }
            else if (kind == NumberKind.Cost)
                program.SetCost(Columns[j], Numbers[place]);
            else if (kind != NumberKind.Coefficient)
            {
                program.SetBounds(
                    Columns[j], Numbers[StageLayout.ColumnBounds(j)], Numbers[StageLayout.ColumnBounds(j) + 1]);
            }
            else if (j < layout.FirstColumns)
                Shift(i);
            else
                program.SetCoefficient(Rows[i], Columns[j], Numbers[place]);
        }
    }

    private void Shift(int row)
    {
        shifts[row] = layout.Technology(row, Numbers).Dot(decision);
        SetRow(row);
    }

    private void SetRow(int row)
    {
        var bounds = layout.RowBounds(row);
        program.SetBounds(Rows[row], Numbers[bounds] - shifts[row], Numbers[bounds + 1] - shifts[row]);
    }
}
