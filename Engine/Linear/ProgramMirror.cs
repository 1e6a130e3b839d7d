namespace Boxstep;

/// <summary>
/// Keeps an engine's working program a scaled copy of the caller's, and carries each edit over to the basic solution
/// at a cost in proportion to that edit. A constraint's slot is its row; a removed one leaves a free, empty row.
/// </summary>
internal sealed class ProgramMirror(LinearProgram source, SimplexEngine engine)
{
    private const int None = -1;

    /// <summary>The matrix is scaled afresh each time that it has grown by this factor.</summary>
    private const int GrowthBetweenScalings = 4;

    /// <summary>Bounds that cross by no more than this share of their size are meant to be equal.</summary>
    private const double CrossingError = 1e-12;

    private readonly List<int> changedRows = [];
    private readonly List<int> changedColumns = [];
    private readonly List<int> removedVariables = [];
    private readonly List<int> removedLogicals = [];
    private readonly BasicSolution solution = engine.Solution;
    private readonly WorkingProgram program = engine.Solution.Program;
    private readonly DeadlineWatch watch = engine.Budget.Watch;
    private int[] variableOf = [];
    private int[] logicalOf = [];
    private int[] rowGenerations = [];
    private int[] columnGenerations = [];
    private bool[] isLoaded = [];
    private double[] rowFactors = [];
    private double[] columnFactors = [];
    private long rowVersion;
    private long columnVersion;
    private int rowCount;
    private int columnCount;
    private int entriesWhenScaled = None;
    private Sense sense = source.Sense;

    /// <summary>The working variable of each column slot.</summary>
    public ReadOnlySpan<int> VariableOf => variableOf.AsSpan(0, columnCount);

    /// <summary>Counts the updates that changed which handle has which variable, or a variable's unit.</summary>
    public long Layout { get; private set; }

    /// <summary>What the caller's costs are multiplied by, so that the engine always minimises.</summary>
    public int CostSign => sense == Sense.Minimize ? 1 : -1;

    private bool NeedsReload => entriesWhenScaled == None || sense != source.Sense
        || source.NonzeroCount > GrowthBetweenScalings * (entriesWhenScaled + 16L);

    /// <param name="mayPivot">Whether pivots may prepare the basis for removals, as they may in a solve.</param>
    /// <exception cref="OperationCanceledException">The deadline passed. Call <see cref="Discard"/>.</exception>
    public void Update(bool mayPivot = false)
    {
        if (NeedsReload)
            Reload();
        else if (rowVersion != source.Rows.Version || columnVersion != source.Columns.Version)
            ApplyChanges(mayPivot);
        (rowVersion, columnVersion) = (source.Rows.Version, source.Columns.Version);
        program.Constant = CostSign * source.ObjectiveConstant;
    }

    /// <summary>Loads the program again after presolve has used it up, with the basis that presolve found.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed. Call <see cref="Discard"/>.</exception>
    public void Restore(PostsolveBasis basis)
    {
        program.Matrix.Reset(rowCount, rowCount + columnCount, 0);
        solution.Restart(rowCount, rowCount + columnCount);
        CopyVectors();
        for (var column = 0; column < columnCount; column++)
            solution.Basis.SetStatus(variableOf[column], basis.Columns[variableOf[column]]);
        for (var row = 0; row < rowCount; row++)
            solution.Basis.SetStatus(logicalOf[row], basis.Rows[row]);
        CopyMatrix();
    }

    /// <summary>Drops the matrix and all that follows from it, and keeps the statuses for the next update.</summary>
    public void Discard()
    {
        Grow();
        program.Matrix.Reset(rowCount, rowCount + columnCount, 0);
        solution.Invalidate();
        entriesWhenScaled = None;
        Layout++;
    }

    private void Grow()
    {
        var (rows, columns) = (source.Rows.SlotCount, source.Columns.SlotCount);
        if (rows == rowCount && columns == columnCount)
            return;
        solution.Grow(rows, rows + columns);
        Growth.Ensure(ref logicalOf, rows);
        Growth.Ensure(ref rowGenerations, rows);
        Growth.Ensure(ref rowFactors, rows, 1);
        Growth.Ensure(ref variableOf, columns);
        Growth.Ensure(ref columnGenerations, columns);
        Growth.Ensure(ref isLoaded, columns);
        Growth.Ensure(ref columnFactors, columns, 1);
        for (; columnCount < columns; columnCount++)
            variableOf[columnCount] = rowCount + columnCount;
        for (; rowCount < rows; rowCount++)
            program.LogicalOf[rowCount] = logicalOf[rowCount] = rowCount + columnCount;
        Layout++;
    }

    /// <summary>Scales and copies everything, and keeps only the statuses.</summary>
    private void Reload()
    {
        Discard();
        sense = source.Sense;
        Scaling.Compute(source.Matrix, rowFactors.AsSpan(0, rowCount), columnFactors.AsSpan(0, columnCount), watch);
        for (var column = 0; column < columnCount; column++)
        {
            if (Renew(columnGenerations, source.Columns, column))
                solution.Basis.SetStatus(variableOf[column], BasisStatus.AtLower);
        }

        for (var row = 0; row < rowCount; row++)
        {
            if (Renew(rowGenerations, source.Rows, row))
                solution.Basis.SetStatus(logicalOf[row], BasisStatus.Basic);
        }

        CopyVectors();
        CopyMatrix();
    }

    private void CopyVectors()
    {
        logicalOf.AsSpan(0, rowCount).CopyTo(program.LogicalOf);
        for (var column = 0; column < columnCount; column++)
            CopyColumnData(column);
        for (var row = 0; row < rowCount; row++)
            CopyRowData(row);
    }

    private void CopyMatrix()
    {
        engine.ForgetWeights();
        program.Matrix.Reset(rowCount, rowCount + columnCount, source.NonzeroCount + rowCount);
        program.Matrix.CopyScaled(source.Matrix, (rowFactors, columnFactors), variableOf, watch);
        for (var row = 0; row < rowCount; row++)
            program.AddLogical(row, logicalOf[row]);
        Array.Fill(isLoaded, true, 0, columnCount);
        entriesWhenScaled = source.NonzeroCount;
    }

    private void ApplyChanges(bool mayPivot)
    {
        source.Rows.ListChangesSince(rowVersion, changedRows);
        source.Columns.ListChangesSince(columnVersion, changedColumns);
        if (mayPivot)
            PivotRemovalsAway();
        var oldRowCount = rowCount;
        Grow();
        foreach (var column in changedColumns)
        {
            var isNew = Renew(columnGenerations, source.Columns, column);
            if (isNew || source.WasRewrittenSince(column, columnVersion))
                UnloadColumn(column, keepStatus: !isNew);
        }

        foreach (var row in changedRows)
        {
            if (row < oldRowCount && Renew(rowGenerations, source.Rows, row))
                ReplaceRow(row);
        }

        for (var row = oldRowCount; row < rowCount; row++)
            AddRow(row);
        foreach (var row in changedRows)
            CopyRowData(row);
        foreach (var column in changedColumns)
        {
            if (!isLoaded[column])
                AddColumn(column);
            CopyColumnData(column);
        }
    }

    private void PivotRemovalsAway()
    {
        removedVariables.Clear();
        removedLogicals.Clear();
        foreach (var column in changedColumns)
        {
            if (column < columnCount && !source.Columns.Holds(column, columnGenerations[column]))
                removedVariables.Add(variableOf[column]);
        }

        foreach (var row in changedRows)
        {
            if (row < rowCount && !source.Rows.Holds(row, rowGenerations[row]))
                removedLogicals.Add(logicalOf[row]);
        }

        engine.PivotAway(removedVariables, removedLogicals);
    }

    /// <summary>Whether a slot has changed hands since the last call.</summary>
    private bool Renew(int[] generations, SlotTable table, int slot)
    {
        if (table.Holds(slot, generations[slot]))
            return false;
        generations[slot] = table.Generations[slot];
        Layout++;
        return true;
    }

    private void UnloadColumn(int column, bool keepStatus)
    {
        var variable = variableOf[column];
        if (solution.Basis.IsBasic(variable))
            solution.Invalidate();
        if (!keepStatus)
            solution.Basis.SetStatus(variable, BasisStatus.AtLower);
        solution.Values.Move(variable, 0);
        program.Matrix.ClearColumn(variable);
        program.Cost[variable] = 0;
        isLoaded[column] = false;
    }

    private void AddColumn(int column)
    {
        var variable = variableOf[column];
        var entries = watch.Visit(source.Matrix.Column(column));
        var factor = columnFactors[column] = Scaling.Equilibrate(entries, rowFactors);
        program.Matrix.ReserveColumn(variable, entries.Length);
        foreach (var (row, value) in entries)
            program.Matrix.Add(row, variable, value * (factor * rowFactors[row]));
        isLoaded[column] = true;
        solution.ReducedCosts.Reprice(variable);
        engine.Primal.ForgetWeight(variable);
        Layout++;
    }

    private void AddRow(int row)
    {
        LoadRow(row);
        Renew(rowGenerations, source.Rows, row);
        solution.Basis.AddRow(row, solution.Column);
        solution.Values.AddRow(row);
    }

    private void ReplaceRow(int row)
    {
        solution.Invalidate();
        solution.Basis.SetStatus(logicalOf[row], BasisStatus.Basic);
        program.Matrix.ClearRow(row);
        LoadRow(row);
    }

    /// <summary>Copies a row's entries in the columns that are loaded. The others bring theirs with them.</summary>
    private void LoadRow(int row)
    {
        var entries = watch.Visit(source.Matrix.Row(row));
        foreach (var column in entries.Indices)
        {
            if (!isLoaded[column])
                columnFactors[column] = 1;
        }

        var factor = rowFactors[row] = Scaling.Equilibrate(entries, columnFactors);
        program.Matrix.ReserveRow(row, entries.Length + 1);
        foreach (var (column, value) in entries)
        {
            if (isLoaded[column])
                program.Matrix.Add(row, variableOf[column], value * (factor * columnFactors[column]));
        }

        program.AddLogical(row, logicalOf[row]);
    }

    private void CopyRowData(int row)
    {
        var (lower, upper) = source.Rows.IsHeld(row)
            ? new Interval(source.Rows.Lower(row), source.Rows.Upper(row))
            : Interval.Everything;
        Define(logicalOf[row], 1 / rowFactors[row], 0, lower, upper);
    }

    private void CopyColumnData(int column)
    {
        var (lower, upper) = source.Columns.IsHeld(column)
            ? (source.Columns.Lower(column), source.Columns.Upper(column))
            : (0, 0);
        Define(variableOf[column], columnFactors[column], CostSign * source.Cost(column), lower, upper);
    }

    private void Define(int variable, double unit, double cost, double lower, double upper)
    {
        lower = lower <= -source.HugeBound ? double.NegativeInfinity : lower;
        upper = upper >= source.HugeBound ? double.PositiveInfinity : upper;

        if (lower > upper && lower - upper <= CrossingError * Math.Max(1, Math.Abs(lower)))
            lower = upper;
        program.SetUnit(variable, unit);
        program.SetBounds(variable, lower / unit, upper / unit);
        program.SetTrueCost(variable, cost * unit);
        solution.ReducedCosts.SetCost(variable, cost * unit);
        if (!solution.Basis.IsBasic(variable))
            solution.Values.Rest(variable, solution.Basis.Statuses[variable]);
    }
}
