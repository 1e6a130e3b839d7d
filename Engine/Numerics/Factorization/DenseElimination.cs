namespace Boxstep;

/// <summary>
/// Finishes a factorisation whose active submatrix has filled in, by partial pivoting on a dense copy. Columns are
/// taken shortest first and in panels, so that a panel stays in the cache while the earlier columns stream past it.
/// </summary>
internal sealed class DenseElimination(Elimination record, DeadlineWatch watch)
{
    private const int PanelWidth = 16;

    private double[] block = [];
    private int[] rowAt = [];
    private int[] placeOfRow = [];
    private int[] positionAt = [];
    private int[] columnOfStep = [];
    private int height;
    private int width;

    public void Run(SparseLines columns, CountBuckets columnsByCount, int rowCount)
    {
        Load(columns, columnsByCount, rowCount);
        var steps = 0;
        for (var panel = 0; panel < width; panel += PanelWidth)
        {
            var end = Math.Min(panel + PanelWidth, width);
            for (var step = 0; step < steps; step++)
                Apply(step, panel, end);
            for (var column = panel; column < end && steps < height; column++)
            {
                if (TryPivot(steps, column))
                    Apply(steps++, column + 1, end);
            }
        }

        for (var step = 0; step < steps; step++)
            Record(step);
    }

    private Span<double> Column(int column) => block.AsSpan(column * height, height);

    private void Load(SparseLines columns, CountBuckets columnsByCount, int rowCount)
    {
        Growth.Ensure(ref rowAt, rowCount);
        Growth.Ensure(ref placeOfRow, rowCount);
        Growth.Ensure(ref columnOfStep, rowCount);
        Growth.Ensure(ref positionAt, columns.LineCount);
        height = width = 0;
        for (var row = 0; row < rowCount; row++)
        {
            if (record.RankOfRow[row] == Elimination.Unranked)
                rowAt[placeOfRow[row] = height++] = row;
        }

        for (var count = 1; count <= height; count++)
        {
            for (var at = columnsByCount.First(count); columnsByCount.IsItem(at); at = columnsByCount.Next(at))
                positionAt[width++] = at;
        }

        Growth.Ensure(ref block, checked(height * width));
        block.AsSpan(0, height * width).Clear();
        for (var column = 0; column < width; column++)
        {
            foreach (var (row, value) in columns[positionAt[column]])
                block[column * height + placeOfRow[row]] = value;
        }

        record.Work += (long)height * width * (4 + height / 24);
    }

    /// <summary>Brings the column's largest open entry to the diagonal, and turns the rest into multipliers.</summary>
    private bool TryPivot(int step, int column)
    {
        var values = Column(column);
        var largest = VectorKernels.MaxMagnitude(values[step..]);
        if (!(largest >= Elimination.SmallestPivot))
            return false;
        var best = step;
        while (Math.Abs(values[best]) < largest)
            best++;
        if (best != step)
        {
            (rowAt[step], rowAt[best]) = (rowAt[best], rowAt[step]);
            for (var start = 0; start < height * width; start += height)
                (block[start + step], block[start + best]) = (block[start + best], block[start + step]);
        }

        var inverse = 1 / values[step];
        foreach (ref var value in values[(step + 1)..])
            value *= inverse;
        columnOfStep[step] = column;
        return true;
    }

    private void Apply(int step, int firstColumn, int endColumn)
    {
        var multipliers = Column(columnOfStep[step])[(step + 1)..];
        for (var column = firstColumn; column < endColumn; column++)
        {
            var values = Column(column);
            if (Math.Abs(values[step]) > MarkedVector.Negligible)
                VectorKernels.AddMultiple(values[(step + 1)..], multipliers, -values[step]);
        }

        watch.Poll(height);
    }

    private void Record(int step)
    {
        var values = Column(columnOfStep[step]);
        var position = positionAt[columnOfStep[step]];
        for (var i = 0; i < step; i++)
            record.AddUpper(rowAt[i], position, values[i]);
        record.AddPivot(rowAt[step], position, values[step]);
        for (var i = step + 1; i < height; i++)
            record.AddLower(rowAt[i], position, values[i]);
        watch.Poll(height);
    }
}
