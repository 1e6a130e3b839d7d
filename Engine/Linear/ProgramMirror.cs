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

    /// <summary>
    /// A bound this far out is a caller's way to write none, and a step to it would drown all other numbers.
    /// </summary>
    private const double HugeBound = 1e20;

    private readonly List<int> changedRows = [];
    private readonly List<int> changedColumns = [];
    private readonly BasicSolution solution = engine.Solution;
    private readonly WorkingProgram program = engine.Solution.Program;
    private int[] variableOf = [];
    private int[] rowGenerations = [];
    private int[] columnGenerations = [];
    private bool[] isLoaded = [];
    private double[] rowFactors = [];
    private double[] columnFactors = [];
    private long rowVersion;
    private long columnVersion;
    private int columnCount;
    private int entriesWhenScaled = None;
    private Sense sense = source.Sense;

    /// <summary>The working variable of each column slot.</summary>
    public ReadOnlySpan<int> VariableOf => variableOf.AsSpan(0, columnCount);

    /// <summary>Counts the updates that changed which handle has which variable, or a variable's unit.</summary>
    public long Layout { get; private set; }

    /// <summary>What the caller's costs are multiplied by, so that the engine always minimises.</summary>
    public int CostSign => sense == Sense.Minimize ? 1 : -1;

    public bool IsCurrent => entriesWhenScaled != None && sense == source.Sense
        && rowVersion == source.Rows.Version && columnVersion == source.Columns.Version;

    public void Update()
    {
        if (IsCurrent)
            return;
        source.Rows.ListChangesSince(rowVersion, changedRows);
        source.Columns.ListChangesSince(columnVersion, changedColumns);
        var oldRowCount = program.RowCount;
        if (source.Rows.SlotCount > oldRowCount || source.Columns.SlotCount > columnCount)
            Grow();
        if (entriesWhenScaled == None || sense != source.Sense
            || source.NonzeroCount > GrowthBetweenScalings * (entriesWhenScaled + 16L))
        {
            Reload(oldRowCount);
        }
        else
        {
            ApplyChanges(oldRowCount);
        }

        (rowVersion, columnVersion) = (source.Rows.Version, source.Columns.Version);
    }

    private void Grow()
    {
        var (oldRows, rows, columns) = (program.RowCount, source.Rows.SlotCount, source.Columns.SlotCount);
        var next = program.VariableCount;
        solution.Grow(rows, rows + columns);
        Growth.Ensure(ref rowGenerations, rows);
        Growth.Ensure(ref rowFactors, rows, 1);
        Growth.Ensure(ref variableOf, columns);
        Growth.Ensure(ref columnGenerations, columns);
        Growth.Ensure(ref isLoaded, columns);
        Growth.Ensure(ref columnFactors, columns, 1);
        while (columnCount < columns)
            variableOf[columnCount++] = next++;
        for (var row = oldRows; row < rows; row++)
            program.LogicalOf[row] = next++;
        Layout++;
    }

    /// <summary>Scales and copies everything, and keeps only the statuses.</summary>
    private void Reload(int oldRowCount)
    {
        var (matrix, rowCount) = (source.Matrix, program.RowCount);
        (sense, entriesWhenScaled) = (source.Sense, matrix.EntryCount);
        Layout++;
        solution.Invalidate();
        engine.Primal.ForgetWeights();
        engine.Dual.ForgetWeights();
        Scaling.Compute(matrix, rowFactors.AsSpan(0, rowCount), columnFactors.AsSpan(0, columnCount));
        program.Matrix.Reset(rowCount, program.VariableCount, matrix.EntryCount + rowCount);
        for (var row = 0; row < rowCount; row++)
            program.Matrix.ReserveRow(row, matrix.Row(row).Length + 1);
        for (var column = 0; column < columnCount; column++)
        {
            if (Renew(columnGenerations, source.Columns, column))
                solution.Basis.SetBasisStatus(variableOf[column], BasisStatus.AtLower);
            LoadColumn(column);
            CopyColumnData(column);
        }

        for (var row = 0; row < rowCount; row++)
        {
            if (Renew(rowGenerations, source.Rows, row) || row >= oldRowCount)
                solution.Basis.SetBasisStatus(program.LogicalOf[row], BasisStatus.Basic);
            LoadLogical(row);
            CopyRowBounds(row);
        }
    }

    private void ApplyChanges(int oldRowCount)
    {
        foreach (var column in changedColumns)
        {
            var isNew = Renew(columnGenerations, source.Columns, column);
            if (isNew || source.WasRewrittenSince(column, columnVersion))
                UnloadColumn(column, keepStatus: !isNew);
        }

        foreach (var row in changedRows)
        {
            if (Renew(rowGenerations, source.Rows, row) && row < oldRowCount)
                ReplaceRow(row);
        }

        for (var row = oldRowCount; row < program.RowCount; row++)
        {
            LoadRow(row);
            solution.Basis.AddRow(row, solution.Column);
            solution.Values.AddRow(row);
        }

        foreach (var row in changedRows)
            CopyRowBounds(row);
        foreach (var column in changedColumns)
        {
            if (!isLoaded[column])
                AddColumn(column);
            CopyColumnData(column);
        }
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
            solution.Basis.SetBasisStatus(variable, BasisStatus.AtLower);
        solution.Values.Move(variable, 0);
        program.Matrix.ClearColumn(variable);
        program.Cost[variable] = 0;
        isLoaded[column] = false;
    }

    private void AddColumn(int column)
    {
        columnFactors[column] = Scaling.Equilibrate(source.Matrix.Column(column), rowFactors);
        LoadColumn(column);
        solution.ReducedCosts.Reprice(variableOf[column]);
        engine.Primal.ForgetWeight(variableOf[column]);
        Layout++;
    }

    private void LoadColumn(int column)
    {
        var (variable, factor) = (variableOf[column], columnFactors[column]);
        var entries = source.Matrix.Column(column);
        program.Unit[variable] = factor;
        program.Matrix.ReserveColumn(variable, entries.Length);
        foreach (var (row, value) in entries)
            program.Matrix.Add(row, variable, value * factor * rowFactors[row]);
        isLoaded[column] = true;
    }

    private void ReplaceRow(int row)
    {
        solution.Invalidate();
        program.Matrix.ClearRow(row);
        LoadRow(row);
        solution.Basis.SetBasisStatus(program.LogicalOf[row], BasisStatus.Basic);
    }

    /// <summary>Copies a row's entries in the columns that are loaded. The others bring theirs with them.</summary>
    private void LoadRow(int row)
    {
        var entries = source.Matrix.Row(row);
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
                program.Matrix.Add(row, variableOf[column], value * factor * columnFactors[column]);
        }

        LoadLogical(row);
    }

    private void LoadLogical(int row)
    {
        var logical = program.LogicalOf[row];
        program.Unit[logical] = 1 / rowFactors[row];
        program.Matrix.ReserveColumn(logical, 1);
        program.Matrix.Add(row, logical, WorkingProgram.LogicalEntry);
    }

    private void CopyRowBounds(int row)
    {
        if (source.Rows.IsHeld(row))
            SetBounds(program.LogicalOf[row], source.Rows.Lower(row), source.Rows.Upper(row));
        else
            SetBounds(program.LogicalOf[row], double.NegativeInfinity, double.PositiveInfinity);
    }

    private void CopyColumnData(int column)
    {
        var variable = variableOf[column];
        program.TrueCost[variable] = CostSign * source.Cost(column) * program.Unit[variable];
        solution.ReducedCosts.SetCost(variable, program.TrueCost[variable]);
        if (source.Columns.IsHeld(column))
            SetBounds(variable, source.Columns.Lower(column), source.Columns.Upper(column));
        else
            SetBounds(variable, 0, 0);
    }

    private void SetBounds(int variable, double lower, double upper)
    {
        lower = lower <= -HugeBound ? double.NegativeInfinity : lower;
        upper = upper >= HugeBound ? double.PositiveInfinity : upper;

        // Bounds that cross only by rounding error are meant to be equal.
        if (lower > upper && lower - upper <= 1e-12 * Math.Max(1, Math.Abs(lower)))
            lower = upper;
        program.SetBounds(variable, lower / program.Unit[variable], upper / program.Unit[variable]);
        if (!solution.Basis.IsBasic(variable))
            solution.Values.Rest(variable, solution.Basis.Statuses[variable]);
    }
}
