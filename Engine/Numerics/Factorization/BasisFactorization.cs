namespace Boxstep;

/// <summary>
/// Solves with a square matrix B made of some columns of a sparse matrix, and follows B as columns are replaced
/// (Forrest and Tomlin, 1972) and rows are added.
/// </summary>
/// <remarks>
/// B⁻¹ = D⁻¹ U⁻¹ R L⁻¹, with L and U unit triangles, D the pivots and R the row operations of the updates. All are
/// indexed by rank, the order of the pivots. An update retires the rank of the column that leaves and gives the next
/// free one to the column that enters, so U stays triangular in plain index order.
/// </remarks>
internal sealed class BasisFactorization
{
    private const double StrictestThreshold = 0.9;

    private readonly SparseMatrix matrix;
    private readonly DeadlineWatch watch;
    private readonly Elimination pivots = new();
    private readonly SingletonElimination singletons;
    private readonly MarkowitzElimination nucleus;
    private readonly UnitTriangle lowerColumns = new();
    private readonly UnitTriangle lowerRows = new();
    private readonly UnitTriangle upperColumns = new();
    private readonly UnitTriangle upperRows = new();
    private readonly RowEtaFile etas = new();
    private readonly MarkedVector work = new(marksPerWord: 32);
    private readonly PackedVector packed = new();
    private readonly PackedVector spike = new();
    private readonly PackedVector partialRow = new();
    private int[] rowLengths = [];
    private int[] columnLengths = [];
    private int rankLimit;
    private double upperGrowth;
    private double workLost;

    public BasisFactorization(SparseMatrix matrix, DeadlineWatch watch)
    {
        (this.matrix, this.watch) = (matrix, watch);
        singletons = new SingletonElimination(matrix, pivots);
        nucleus = new MarkowitzElimination(matrix, pivots, watch);
    }

    /// <summary>The number of updates since the last factorisation.</summary>
    public int Updates => etas.Count;

    /// <summary>The number of further updates that there is room for.</summary>
    public int Room => rankLimit - pivots.Rank;

    /// <summary>Whether the updates have by now slowed the solves by clearly more than factorising costs.</summary>
    public bool IsWorn => Room <= 0 || workLost > 2 * pivots.Work;

    /// <summary>
    /// Factorises, unless the columns are not a basis: then the pivots show a largest independent set.
    /// </summary>
    /// <param name="columns">The matrix's column at each position; negative for none.</param>
    /// <exception cref="OperationCanceledException">The deadline passed, and there are no factors.</exception>
    public bool TryFactorize(ReadOnlySpan<int> columns)
    {
        var order = matrix.RowCount;
        rankLimit = order + Math.Clamp(order / 2, 50, 1000);
        pivots.Reset(Math.Max(rankLimit, columns.Length));
        singletons.Run(columns);
        watch.Poll(order + pivots.Work);
        if (pivots.Rank < order)
            nucleus.Run(columns, singletons.RowCounts);
        if (pivots.Rank < order || columns.Length > order)
            return false;

        foreach (ref var entry in pivots.Upper)
            entry.Value *= pivots.InversePivots[pivots.RankOfPosition[entry.Column]];
        Assemble(pivots.Lower, lowerColumns, lowerRows, rowSlack: 0);
        Assemble(pivots.Upper, upperColumns, upperRows, rowSlack: 4);
        etas.Reset(Room, 4 * order);
        work.Resize(rankLimit);
        packed.Reserve(rankLimit);
        spike.Reserve(rankLimit);
        partialRow.Reserve(rankLimit);
        pivots.Work += 40 * order + 10 * (pivots.Lower.Length + pivots.Upper.Length) + matrix.EntryCount;
        workLost = upperGrowth = 0;
        return true;
    }

    public bool HasPivotInRow(int row) => pivots.RankOfRow[row] != Elimination.Unranked;

    public bool HasPivotAt(int position) => pivots.RankOfPosition[position] != Elimination.Unranked;

    /// <summary>From now on, gives up some sparsity for accuracy. False if there is no more to give.</summary>
    public bool TryPivotMoreStrictly()
    {
        var old = nucleus.Threshold;
        nucleus.Threshold = Math.Min(3 * old, StrictestThreshold);
        return nucleus.Threshold > old;
    }

    /// <summary>result = B⁻¹ vector (FTRAN), from rows to positions. The two may be the same.</summary>
    public void Solve(IndexedVector vector, IndexedVector result)
    {
        var (ranks, values) = (pivots.RankOfRow, vector.Values);
        work.Expect(vector.Count);
        foreach (var row in vector.Indices)
            work.Set(ranks.At(row), values.At(row));
        work.SolveAscending(lowerColumns);
        etas.Apply(work);
        FinishSolve(result);
    }

    /// <summary>result = B⁻¹ column, for a column that may then enter by <see cref="Replace"/>.</summary>
    public void SolveEntering(SparseLine column, IndexedVector result)
    {
        foreach (var (row, value) in column)
            work.Set(pivots.RankOfRow[row], value);
        work.SolveAscending(lowerColumns);
        etas.Apply(work);
        work.CopyTo(spike);
        FinishSolve(result);
    }

    /// <summary>result = B⁻ᵀ vector (BTRAN), from positions to rows. The two may be the same.</summary>
    public void SolveTransposed(IndexedVector vector, IndexedVector result)
    {
        SolveUpperTransposed(vector);
        FinishTransposedSolve(result);
    }

    /// <summary>result = one row of B⁻¹, for a position that may then leave by <see cref="Replace"/>.</summary>
    public void SolveLeaving(int position, IndexedVector result)
    {
        var rank = pivots.RankOfPosition[position];
        work.Set(rank, pivots.InversePivots[rank]);
        work.SolveAscending(upperRows);
        work.CopyTo(partialRow);
        FinishTransposedSolve(result);
    }

    /// <summary>Puts the column last given to <see cref="SolveEntering"/> at the position last solved for.</summary>
    /// <param name="position">The position last given to <see cref="SolveLeaving"/>.</param>
    /// <param name="pivot">The entering column's solution at that position.</param>
    public void Replace(int position, double pivot)
    {
        var (retired, rank) = (pivots.RankOfPosition[position], pivots.Rank);
        var oldPivot = 1 / pivots.InversePivots[retired];
        upperGrowth += spike.Count - upperColumns.Lines.Length(retired) - upperRows.Lines.Length(retired);
        upperColumns.Clear(retired, upperRows);
        upperRows.Clear(retired, upperColumns);
        etas.Add(retired, rank, partialRow.Line, oldPivot);
        pivots.MovePivot(position, pivot * oldPivot);

        var inverse = pivots.InversePivots[rank];
        upperColumns.Lines.Reserve(rank, spike.Count);
        foreach (var (row, value) in spike.Line)
        {
            if (row == retired)
                continue;
            upperColumns.Add(rank, row, value * inverse);
            upperRows.Add(row, rank, value * inverse);
        }
    }

    /// <summary>Borders B with a row, and with a column whose only entry lies in that row.</summary>
    /// <param name="row">The new row, which is also the new column's position.</param>
    /// <param name="entries">The row's entries at the old positions.</param>
    /// <param name="corner">The new column's entry.</param>
    public void AddRow(int row, IndexedVector entries, double corner)
    {
        SolveUpperTransposed(entries);
        work.MoveTo(packed);
        etas.Add(pivots.Rank, pivots.Rank, packed.Line, -1);
        pivots.AddPivot(row, row, corner);
    }

    private void SolveUpperTransposed(IndexedVector vector)
    {
        var (ranks, inverses, values) = (pivots.RankOfPosition, pivots.InversePivots, vector.Values);
        work.Expect(vector.Count);
        foreach (var position in vector.Indices)
            work.Set(ranks.At(position), values.At(position) * inverses.At(ranks.At(position)));
        work.SolveAscending(upperRows);
    }

    private void FinishSolve(IndexedVector result)
    {
        work.SolveDescending(upperColumns);
        work.MoveTo(packed);
        result.Assign(packed.Line, pivots.PositionOfRank, pivots.InversePivots);
        workLost += 4 * etas.Count + etas.EntryCount + upperGrowth * Math.Min(1, 2.0 * packed.Count / rankLimit);
    }

    private void FinishTransposedSolve(IndexedVector result)
    {
        etas.ApplyTransposed(work);
        work.SolveDescending(lowerRows);
        work.MoveTo(packed);
        result.Assign(packed.Line, pivots.RowOfRank);
        workLost += etas.Count + (etas.EntryCount + upperGrowth) * Math.Min(1, 2.0 * packed.Count / rankLimit);
    }

    /// <summary>Turns the entries' indices into ranks, and files them by column and by row.</summary>
    private void Assemble(Span<Elimination.Entry> entries, UnitTriangle byColumn, UnitTriangle byRow, int rowSlack)
    {
        var order = pivots.Rank;
        watch.Poll(order + entries.Length);
        Growth.Ensure(ref rowLengths, order);
        Growth.Ensure(ref columnLengths, order);
        var inRow = rowLengths.AsSpan(0, order);
        var inColumn = columnLengths.AsSpan(0, order);
        inRow.Clear();
        inColumn.Clear();
        foreach (ref var entry in entries)
        {
            inRow[entry.Row = pivots.RankOfRow[entry.Row]]++;
            inColumn[entry.Column = pivots.RankOfPosition[entry.Column]]++;
        }

        byColumn.Reset(rankLimit, inColumn, entries.Length, 0);
        byRow.Reset(rankLimit, inRow, entries.Length, rowSlack);
        foreach (var (row, column, value) in entries)
        {
            byColumn.Lines.Append(column, row, value);
            byRow.Lines.Append(row, column, value);
        }
    }
}
