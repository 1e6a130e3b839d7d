using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Solves with a square matrix B made of some columns of a sparse matrix, and follows B as columns are replaced
/// (Forrest and Tomlin, 1972) and rows are added.
/// </summary>
/// <remarks>
/// B⁻¹ = D⁻¹ U⁻¹ L⁻¹, with L and U unit triangles and D the pivots. All are indexed by rank, the order of the pivots.
/// An update retires the rank of the column that leaves and gives the next free one to the column that enters, so U
/// stays triangular in plain index order. The update's row operation is then just a new last row of L. Retired ranks
/// exist only in L, and those that updates gave out are no rows of B, so a solve clears them on its way out of L.
/// </remarks>
internal sealed class BasisFactorization
{
    private const double StrictestThreshold = 0.9;

    /// <summary>The room that the lines across an update's new ones get for its entries.</summary>
    private const int Slack = 4;

    // Measured costs, as numbers of entries that a solve could have gone through in the time.
    private const int WorkPerUpdate = 3;
    private const int WorkPerRow = 40;
    private const int WorkPerEntry = 10;

    private readonly SparseMatrix matrix;
    private readonly DeadlineWatch watch;
    private readonly Elimination pivots = new();
    private readonly SingletonElimination singletons;
    private readonly MarkowitzElimination nucleus;
    private readonly UnitTriangle lowerColumns = new();
    private readonly UnitTriangle lowerRows = new();
    private readonly UnitTriangle upperColumns = new();
    private readonly UnitTriangle upperRows = new();
    private readonly List<(int Retired, int Added)> replacements = [];
    private readonly MarkedVector work = new();
    private readonly PackedVector packed = new();
    private readonly PackedVector spike = new();
    private readonly PackedVector partialRow = new();
    private int[] rowLengths = [];
    private int[] columnLengths = [];
    private int rankLimit;
    private double growth;
    private int firstUpdate;
    private double workLost;

    public BasisFactorization(SparseMatrix matrix, DeadlineWatch watch)
    {
        (this.matrix, this.watch) = (matrix, watch);
        singletons = new SingletonElimination(matrix, pivots);
        nucleus = new MarkowitzElimination(matrix, pivots, watch);
    }

    /// <summary>The number of updates since the last factorisation.</summary>
    public int Updates => pivots.Rank - firstUpdate;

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
        Assemble(pivots.Lower, lowerColumns, lowerRows, columnSlack: Slack, rowSlack: 0);
        Assemble(pivots.Upper, upperColumns, upperRows, columnSlack: 0, rowSlack: Slack);
        replacements.Clear();
        work.Resize(rankLimit);
        packed.Reserve(rankLimit);
        spike.Reserve(rankLimit);
        partialRow.Reserve(rankLimit);

        // The solution is computed afresh with new factors, which takes a pass over the matrix.
        pivots.Work += WorkPerRow * (long)order + matrix.EntryCount;
        pivots.Work += WorkPerEntry * ((long)pivots.Lower.Length + pivots.Upper.Length);
        (workLost, growth, firstUpdate) = (0, 0, order);
        return true;
    }

    /// <summary>Takes the factors of another. Only one that has computed them before can solve with them.</summary>
    public void CopyFrom(BasisFactorization source)
    {
        (rankLimit, growth) = (source.rankLimit, source.growth);
        (firstUpdate, workLost) = (source.firstUpdate, source.workLost);
        pivots.CopyPivotsFrom(source.pivots, rankLimit);
        lowerColumns.CopyFrom(source.lowerColumns);
        lowerRows.CopyFrom(source.lowerRows);
        upperColumns.CopyFrom(source.upperColumns);
        upperRows.CopyFrom(source.upperRows);
        replacements.Clear();
        replacements.AddRange(source.replacements);
        work.Resize(rankLimit);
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
        SolveLower();
        FinishSolve(result);
    }

    /// <summary>result = B⁻¹ column, for a column that may then enter by <see cref="Replace"/>.</summary>
    public void SolveEntering(SparseLine column, IndexedVector result)
    {
        foreach (var (row, value) in column)
            work.Set(pivots.RankOfRow[row], value);
        SolveLower();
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
        growth += spike.Count - upperColumns.Lines.Length(retired) - upperRows.Lines.Length(retired);
        upperColumns.Clear(retired, upperRows);
        upperRows.Clear(retired, upperColumns);
        AddLowerRow(partialRow.Line, -oldPivot);
        replacements.Add((retired, rank));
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
        AddLowerRow(packed.Line, 1);
        pivots.AddPivot(row, row, corner);
    }

    private void AddLowerRow(SparseLine entries, double multiple)
    {
        var rank = pivots.Rank;
        lowerRows.Lines.Reserve(rank, entries.Length);
        foreach (var (column, value) in entries)
        {
            lowerRows.Add(rank, column, multiple * value);
            lowerColumns.Add(column, rank, multiple * value);
        }

        growth += entries.Length;
    }

    private void SolveLower()
    {
        work.SolveAscending(lowerColumns);
        var values = work.Values;
        foreach (var (retired, _) in CollectionsMarshal.AsSpan(replacements))
            values.At(retired) = 0;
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
        CountLostWork();
    }

    private void FinishTransposedSolve(IndexedVector result)
    {
        work.SolveDescending(lowerRows);
        var values = work.Values;
        foreach (var (_, added) in CollectionsMarshal.AsSpan(replacements))
            values.At(added) = 0;
        work.MoveTo(packed);
        result.Assign(packed.Line, pivots.RowOfRank);
        CountLostWork();
    }

    /// <summary>A solve meets the entries that updates added about twice as often as its result is dense.</summary>
    private void CountLostWork() =>
        workLost += WorkPerUpdate * Updates + growth * Math.Min(1, 2.0 * packed.Count / rankLimit);

    /// <summary>Turns the entries' indices into ranks, and files them by column and by row.</summary>
    private void Assemble(
        Span<Elimination.Entry> entries, UnitTriangle byColumn, UnitTriangle byRow, int columnSlack, int rowSlack)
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

        byColumn.Reset(rankLimit, inColumn, entries.Length, columnSlack);
        byRow.Reset(rankLimit, inRow, entries.Length, rowSlack);
        foreach (var (row, column, value) in entries)
        {
            byColumn.Lines.Append(column, row, value);
            byRow.Lines.Append(row, column, value);
        }
    }
}
