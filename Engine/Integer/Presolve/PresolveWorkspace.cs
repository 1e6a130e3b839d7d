namespace Boxstep;

/// <summary>
/// An integer program while presolve shrinks it. A removed row is empty and free, and a removed column is empty and
/// fixed at 0, so the numbering stays until the end. Every edit lists what it touches for another look.
/// </summary>
internal sealed class PresolveWorkspace
{
    /// <summary>A sum that is below this share of its two terms is a zero.</summary>
    private const double CancellationError = 1e-13;

    private readonly bool[] isRowRemoved;
    private readonly bool[] isColumnRemoved;
    private readonly ActivityRange[] activities;
    private readonly bool[] hasActivity;
    private readonly List<RemovedColumn> removals = [];

    /// <summary>Takes the program over.</summary>
    public PresolveWorkspace(IntegerProgram program)
    {
        var (rows, columns) = (program.RowCount, program.ColumnCount);
        (Program, isRowRemoved, isColumnRemoved) = (program, new bool[rows], new bool[columns]);
        (activities, hasActivity) = (new ActivityRange[rows], new bool[rows]);
        LargestOrdinaryCost = MipTolerances.LargestOrdinaryCost * program.SmallCost();
        program.DropResidue();
        (ChangedRows, ChangedColumns, Size) = (new WorkList(rows), new WorkList(columns), rows + columns);
    }

    public IntegerProgram Program { get; }

    public SparseMatrix Matrix => Program.Matrix;

    public WorkList ChangedRows { get; }

    public WorkList ChangedColumns { get; }

    /// <summary>The number of rows and columns that are left.</summary>
    public int Size { get; private set; }

    public bool IsInfeasible { get; set; }

    /// <summary>A larger cost is a penalty. Moving it to other columns would drown their own costs.</summary>
    public double LargestOrdinaryCost { get; }

    public bool HasRow(int row) => !isRowRemoved[row];

    public bool HasColumn(int column) => !isColumnRemoved[column];

    public bool IsEquation(int row) => Program.RowLower[row] == Program.RowUpper[row];

    public ref readonly ActivityRange Activity(int row)
    {
        if (!hasActivity[row])
            (activities[row], hasActivity[row]) = (new ActivityRange(Program, row), true);
        return ref activities[row];
    }

    /// <summary>
    /// Narrows a column's bounds. Those of an integer have to be whole. Those of a continuous column may cross only by
    /// an error that the caller has found harmless, and then meet.
    /// </summary>
    public void Narrow(int column, double lower, double upper)
    {
        var (oldLower, oldUpper) = (Program.Lower[column], Program.Upper[column]);
        if (lower <= oldLower && upper >= oldUpper)
            return;
        IsInfeasible |= Program.IsInteger[column] && Math.Max(lower, oldLower) > Math.Min(upper, oldUpper);
        Program.Lower[column] = Math.Clamp(lower, oldLower, oldUpper);
        Program.Upper[column] = Math.Clamp(upper, Program.Lower[column], oldUpper);
        TouchColumn(column);
    }

    /// <summary>Narrows a column's bounds to lower ≤ entry × column ≤ upper.</summary>
    public void NarrowTerm(int column, double entry, double lower, double upper)
    {
        (lower, upper, entry) = entry > 0 ? (lower, upper, entry) : (-upper, -lower, -entry);
        if (Program.IsInteger[column])
            Narrow(column, -MipTolerances.WholeQuotient(-lower, entry), MipTolerances.WholeQuotient(upper, entry));
        else
            Narrow(column, lower / entry, upper / entry);
    }

    public void SetSides(int row, double lower, double upper)
    {
        (Program.RowLower[row], Program.RowUpper[row]) = (lower, upper);
        TouchRow(row);
    }

    public void SetEntry(int row, int column, double entry)
    {
        Matrix.Set(row, column, entry);
        hasActivity[row] = false;
        ChangedRows.Add(row);
        ChangedColumns.Add(column);
    }

    public void RemoveRow(int row)
    {
        SetSides(row, double.NegativeInfinity, double.PositiveInfinity);
        Matrix.ClearRow(row);
        (isRowRemoved[row], Size) = (true, Size - 1);
    }

    public void Fix(int column, double value)
    {
        foreach (var (row, entry) in Matrix.Column(column))
            ShiftSides(row, entry * value);
        Program.Constant += Program.Cost[column] * value;
        Remove(new RemovedColumn(column, value, value, IsInteger: false, []));
    }

    /// <summary>
    /// Removes a column, whose value postsolve is to find within its bounds and some rows as they are.
    /// </summary>
    public void RemoveColumn(int column, params RemovedColumn.Row[] rows) => Remove(
        new RemovedColumn(column, Program.Lower[column], Program.Upper[column], Program.IsInteger[column], rows));

    /// <summary>A copy of a row without one of its columns.</summary>
    public RemovedColumn.Row Without(int row, int column)
    {
        var line = Matrix.Row(row);
        var k = line.Indices.IndexOf(column);
        return new(
            line.Values[k], [.. line.Indices[..k], .. line.Indices[(k + 1)..]],
            [.. line.Values[..k], .. line.Values[(k + 1)..]], Program.RowLower[row], Program.RowUpper[row]);
    }

    /// <summary>Replaces a column, in the objective and in all rows, by what an equation says that it is.</summary>
    public void Substitute(int column, RemovedColumn.Row equation)
    {
        var (rows, entries) = (Matrix.Column(column).Indices.ToArray(), Matrix.Column(column).Values.ToArray());
        for (var k = 0; k < rows.Length; k++)
        {
            var multiple = entries[k] / equation.Entry;
            ShiftSides(rows[k], multiple * equation.Lower);
            foreach (var (other, entry) in equation.Others)
                SetEntry(rows[k], other, Difference(Matrix.Get(rows[k], other), multiple * entry));
        }

        MoveCost(column, equation);
        RemoveColumn(column, equation);
    }

    /// <summary>Replaces a column in the objective alone.</summary>
    public void MoveCost(int column, RemovedColumn.Row equation)
    {
        var multiple = Program.Cost[column] / equation.Entry;
        Program.Constant += multiple * equation.Lower;
        foreach (var (other, entry) in equation.Others)
        {
            Program.Cost[other] = Difference(Program.Cost[other], multiple * entry);
            ChangedColumns.Add(other);
        }
    }

    public void TouchColumn(int column)
    {
        ChangedColumns.Add(column);
        foreach (var row in Matrix.Column(column).Indices)
        {
            hasActivity[row] = false;
            ChangedRows.Add(row);
        }
    }

    /// <summary>Numbers what is left afresh. The workspace is of no further use.</summary>
    public PresolvedProgram Finish()
    {
        int[] rows = [.. Enumerable.Range(0, Program.RowCount).Where(HasRow)];
        int[] columns = [.. Enumerable.Range(0, Program.ColumnCount).Where(HasColumn)];
        Matrix.Keep(rows, columns);
        var program = Program.Select(Matrix, rows, columns, Program.Constant);
        return new PresolvedProgram(program, rows, columns, Program.ColumnCount, removals);
    }

    private static double Difference(double first, double second) =>
        Math.Abs(first - second) <= CancellationError * Math.Abs(second) ? 0 : first - second;

    private void ShiftSides(int row, double amount) => (Program.RowLower[row], Program.RowUpper[row]) =
        (Difference(Program.RowLower[row], amount), Difference(Program.RowUpper[row], amount));

    private void TouchRow(int row)
    {
        hasActivity[row] = false;
        ChangedRows.Add(row);
        foreach (var column in Matrix.Row(row).Indices)
            ChangedColumns.Add(column);
    }

    private void Remove(RemovedColumn removal)
    {
        var column = removal.Column;
        removals.Add(removal);
        TouchColumn(column);
        Matrix.ClearColumn(column);
        (Program.Cost[column], Program.Lower[column], Program.Upper[column]) = (0, 0, 0);
        (isColumnRemoved[column], Size) = (true, Size - 1);
    }
}
