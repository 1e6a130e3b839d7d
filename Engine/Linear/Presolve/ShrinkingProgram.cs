using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The program that presolve works on: minimise c·x subject to bounds on A x and on x. It takes over the working
/// program's matrix. Rows and columns keep their indices as others go, and every change lists what it may have made
/// reducible.
/// </summary>
internal sealed class ShrinkingProgram
{
    /// <summary>
    /// A row's activity is summed afresh at most once for every so many of its entries that ask for it.
    /// </summary>
    private const int EntriesPerRequest = 16;
    private const int Current = -1;

    private readonly DeadlineWatch watch;
    private readonly Stack<Reduction> reductions = new();
    private readonly SparseLines savedLines = new();
    private readonly Interval[] rowBounds;
    private readonly Interval[] columnBounds;
    private readonly double[] costs;
    private readonly bool[] hasRow;
    private readonly bool[] hasColumn;
    private readonly RowActivity[] activities;
    private readonly int[] requestsSinceChange;

    public ShrinkingProgram(WorkingProgram source, DeadlineWatch watch)
    {
        var (rowCount, columnCount) = (source.RowCount, source.VariableCount);
        (Matrix, this.watch) = (source.Matrix, watch);
        (rowBounds, hasRow, ChangedRows) = (new Interval[rowCount], new bool[rowCount], new WorkList(rowCount));
        (activities, requestsSinceChange) = (new RowActivity[rowCount], new int[rowCount]);
        (columnBounds, hasColumn) = (new Interval[columnCount], new bool[columnCount]);
        (costs, ChangedColumns) = (source.TrueCost[..columnCount], new WorkList(columnCount));
        savedLines.Reset(0, Matrix.EntryCount);
        Array.Fill(hasRow, true);
        Array.Fill(hasColumn, true);
        for (var row = 0; row < rowCount; row++)
        {
            var logical = source.LogicalOf[row];
            rowBounds[row] = new Interval(source.TrueLower[logical], source.TrueUpper[logical]);
            Matrix.ClearColumn(logical);
            hasColumn[logical] = false;
        }

        for (var column = 0; column < columnCount; column++)
            columnBounds[column] = new Interval(source.TrueLower[column], source.TrueUpper[column]);
        (RowsLeft, ColumnsLeft) = (rowCount, columnCount - rowCount);
    }

    public SparseMatrix Matrix { get; }

    public WorkList ChangedRows { get; }

    public WorkList ChangedColumns { get; }

    public bool HasChanges => ChangedRows.Count + ChangedColumns.Count > 0;

    public int RowsLeft { get; private set; }

    public int ColumnsLeft { get; private set; }

    public bool HasRow(int row) => hasRow[row];

    public bool HasColumn(int column) => hasColumn[column];

    /// <summary>Whether the row is still there, for a loop that the deadline may interrupt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool VisitRow(int row)
    {
        watch.Poll(Matrix.Row(row).Length);
        return hasRow[row];
    }

    /// <summary>Whether the column is still there, for a loop that the deadline may interrupt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool VisitColumn(int column)
    {
        watch.Poll(Matrix.Column(column).Length);
        return hasColumn[column];
    }

    public Interval RowBounds(int row) => rowBounds[row];

    public Interval ColumnBounds(int column) => columnBounds[column];

    public double Cost(int column) => costs[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly RowActivity Activity(int row)
    {
        if (requestsSinceChange[row] != Current)
            SumActivity(row);
        return ref activities[row];
    }

    /// <summary>
    /// Bounds on a column that one of its rows and the other columns' bounds imply. They may be loose.
    /// </summary>
    public Interval ImpliedBounds(int row, int column, double entry)
    {
        // A long row that keeps changing must not be summed for each of its columns.
        ref var requests = ref requestsSinceChange[row];
        if (requests != Current && ++requests * EntriesPerRequest < Matrix.Row(row).Length)
            return Interval.Everything;
        return (rowBounds[row] - Activity(row).Without(columnBounds[column], entry)) / entry;
    }

    public void SetRowBounds(int row, Interval bounds)
    {
        rowBounds[row] = bounds;
        ChangedRows.Add(row);
    }

    public void SetColumnBounds(int column, Interval bounds)
    {
        columnBounds[column] = bounds;
        ChangedColumns.Add(column);
        TouchRowsOf(column);
    }

    public void AddToCost(int column, double change)
    {
        costs[column] = Sum(costs[column], change);
        ChangedColumns.Add(column);
    }

    public void AddToEntry(int row, int column, double change)
    {
        Matrix.Set(row, column, Sum(Matrix.Get(row, column), change));
        ChangedColumns.Add(column);
        Touch(row);
    }

    public void RemoveRow(int row)
    {
        foreach (var column in Matrix.Row(row).Indices)
            ChangedColumns.Add(column);
        Matrix.ClearRow(row);
        hasRow[row] = false;
        RowsLeft--;
    }

    public void RemoveColumn(int column)
    {
        TouchRowsOf(column);
        Matrix.ClearColumn(column);
        hasColumn[column] = false;
        ColumnsLeft--;
    }

    /// <summary>Keeps a copy of a line for an undo, and returns its number.</summary>
    public int Save(SparseLine line)
    {
        var number = savedLines.LineCount;
        savedLines.EnsureLines(number + 1);
        savedLines.Reserve(number, line.Length);
        foreach (var (index, value) in line)
            savedLines.Append(number, index, value);
        return number;
    }

    /// <summary>A saved line. It is valid until the next is saved.</summary>
    public SparseLine Saved(int number) => savedLines[number];

    public void Record(Reduction reduction) => reductions.Push(reduction);

    public PostsolveBasis NewBasis() => new(hasRow.Length, hasColumn.Length, savedLines);

    /// <summary>Undoes every reduction, last first.</summary>
    public void Undo(PostsolveBasis basis)
    {
        while (reductions.TryPop(out var reduction))
            reduction.Undo(basis);
    }

    /// <summary>The sum, or 0 if the two cancel but for rounding error.</summary>
    private static double Sum(double a, double b) =>
        Math.Abs(a + b) <= SimplexTolerances.CancelledSum * Math.Abs(a) ? 0 : a + b;

    private void SumActivity(int row)
    {
        activities[row] = RowActivity.Of(Matrix.Row(row), columnBounds);
        requestsSinceChange[row] = Current;
    }

    private void TouchRowsOf(int column)
    {
        foreach (var row in Matrix.Column(column).Indices)
            Touch(row);
    }

    private void Touch(int row)
    {
        requestsSinceChange[row] = Math.Max(requestsSinceChange[row], 0);
        ChangedRows.Add(row);
    }
}
