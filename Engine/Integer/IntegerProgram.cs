namespace Boxstep;

/// <summary>
/// A program as branch-and-cut sees it, with rows and columns numbered from 0: minimise c·x + constant subject to
/// row bounds on A x and bounds on x, with some x whole. Integer columns have whole bounds.
/// </summary>
internal sealed class IntegerProgram
{
    public required SparseMatrix Matrix { get; init; }

    public required double[] Cost { get; init; }

    public required double[] Lower { get; init; }

    public required double[] Upper { get; init; }

    public required bool[] IsInteger { get; init; }

    public required double[] RowLower { get; init; }

    public required double[] RowUpper { get; init; }

    public double Constant { get; set; }

    /// <summary>A program with one that is not in its rows must not be presolved.</summary>
    public ColumnSwitch[] Switches { get; init; } = [];

    public int ColumnCount => Cost.Length;

    public int RowCount => RowLower.Length;

    public int[] Integers() => [.. Enumerable.Range(0, ColumnCount).Where(j => IsInteger[j])];

    public bool IsBinary(int column) => IsInteger[column] && Lower[column] == 0 && Upper[column] == 1;

    public double CostOf(ReadOnlySpan<double> values)
    {
        var sum = new CompensatedSum(Constant);
        foreach (var j in new NonzeroIndices(values))
            sum.AddProduct(Cost[j], values[j]);
        return sum.Value;
    }

    /// <summary>Whether some cost is so large that rounding errors in its column show in the objective.</summary>
    public bool HasPenalties() => VectorKernels.MaxMagnitude(Cost) > MipTolerances.LargestOrdinaryCost * SmallCost();

    /// <summary>The size of the least cost that is neither zero nor residue; 1 if there is none.</summary>
    public double SmallCost()
    {
        var least = double.PositiveInfinity;
        foreach (var cost in Cost)
            least = Math.Abs(cost) < Residue.SmallestLine ? least : Math.Min(least, Math.Abs(cost));
        return double.IsFinite(least) ? least : 1;
    }

    /// <summary>
    /// Removes the coefficients that are <see cref="Residue"/>, from which no conclusion may be drawn.
    /// </summary>
    public void DropResidue()
    {
        for (var j = 0; j < ColumnCount; j++)
        {
            for (var k = Matrix.Column(j).Length - 1; k >= 0; k--)
            {
                var (row, entry) = (Matrix.Column(j).Indices[k], Matrix.Column(j).Values[k]);
                if (Residue.IsTiny(entry) && IsResidue(row, j, entry))
                    Matrix.Set(row, j, 0);
            }
        }
    }

    /// <summary>The relaxation, with its variables in the order of the columns.</summary>
    public LinearProgram ToLinearProgram()
    {
        var (copy, variables) = (new LinearProgram { ObjectiveConstant = Constant }, new Variable[ColumnCount]);
        for (var j = 0; j < ColumnCount; j++)
            variables[j] = copy.AddVariable(Cost[j], Lower[j], Upper[j]);
        for (var i = 0; i < RowCount; i++)
            copy.AddConstraint(RowLower[i], RowUpper[i], Pick(variables, Matrix.Row(i).Indices), Matrix.Row(i).Values);
        return copy;
    }

    /// <summary>A copy that shares nothing with this program, and has some more rows after its own.</summary>
    public IntegerProgram Copy(IReadOnlyList<Inequality> moreRows)
    {
        var matrix = new SparseMatrix();
        var entries = Matrix.EntryCount + RowCount + moreRows.Sum(row => row.Columns.Length);
        matrix.Reset(RowCount + moreRows.Count, ColumnCount, entries);
        var ones = new double[Math.Max(RowCount, ColumnCount)];
        Array.Fill(ones, 1);
        matrix.CopyScaled(Matrix, (ones, ones), [.. Enumerable.Range(0, ColumnCount)], new DeadlineWatch());
        for (var k = 0; k < moreRows.Count; k++)
        {
            matrix.ReserveRow(RowCount + k, moreRows[k].Columns.Length);
            foreach (var (column, value) in moreRows[k].Terms)
                matrix.Add(RowCount + k, column, value);
        }

        return new IntegerProgram
        {
            Matrix = matrix,
            Cost = [.. Cost],
            Lower = [.. Lower],
            Upper = [.. Upper],
            IsInteger = [.. IsInteger],
            RowLower = [.. RowLower, .. moreRows.Select(_ => double.NegativeInfinity)],
            RowUpper = [.. RowUpper, .. moreRows.Select(row => row.Side)],
            Constant = Constant,
            Switches = Switches,
        };
    }

    /// <summary>A copy in which every solution is optimal.</summary>
    public IntegerProgram WithoutCosts()
    {
        var copy = Copy([]);
        Array.Clear(copy.Cost);
        return copy;
    }

    /// <summary>The program of some rows and columns. Entries of those rows in other columns are left out.</summary>
    public IntegerProgram Part(int[] rows, int[] columns)
    {
        var places = new Dictionary<int, int>(rows.Length);
        var matrix = new SparseMatrix();
        matrix.Reset(rows.Length, columns.Length, rows.Sum(row => Matrix.Row(row).Length));
        for (var i = 0; i < rows.Length; i++)
        {
            places[rows[i]] = i;
            matrix.ReserveRow(i, Matrix.Row(rows[i]).Length);
        }

        for (var j = 0; j < columns.Length; j++)
        {
            matrix.ReserveColumn(j, Matrix.Column(columns[j]).Length);
            foreach (var (row, value) in Matrix.Column(columns[j]))
                matrix.Add(places[row], j, value);
        }

        return Select(matrix, rows, columns, constant: 0);
    }

    /// <summary>The vectors of some rows and columns, around a matrix that has only those.</summary>
    public IntegerProgram Select(SparseMatrix matrix, int[] rows, int[] columns, double constant) => new()
    {
        Matrix = matrix,
        Cost = Pick(Cost, columns),
        Lower = Pick(Lower, columns),
        Upper = Pick(Upper, columns),
        IsInteger = Pick(IsInteger, columns),
        RowLower = Pick(RowLower, rows),
        RowUpper = Pick(RowUpper, rows),
        Constant = constant,
        Switches = Array.FindAll(Switches, rule => !rule.IsInRows),
    };

    public static T[] Pick<T>(T[] values, ReadOnlySpan<int> indices)
    {
        var picked = new T[indices.Length];
        for (var k = 0; k < picked.Length; k++)
            picked[k] = values[indices[k]];
        return picked;
    }

    private bool IsResidue(int row, int column, double entry) => Residue.Is(
        entry,
        Math.Max(
            VectorKernels.MaxMagnitude(Matrix.Row(row).Values), Residue.SizeOfBounds(RowLower[row], RowUpper[row])),
        Math.Max(VectorKernels.MaxMagnitude(Matrix.Column(column).Values), Math.Abs(Cost[column])));
}
