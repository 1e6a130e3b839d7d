namespace Boxstep;

/// <summary>
/// The program as the simplex method sees it: minimise c·x subject to A x = 0 and l ≤ x ≤ u, scaled.
/// </summary>
/// <remarks>
/// Each row has a logical variable, a column with the one entry −1. Its value is the row's activity, its bounds are
/// the row's, and its reduced cost is the row's dual value. Nothing else tells logical variables from the others.
/// The method works on <see cref="Cost"/>, <see cref="Lower"/> and <see cref="Upper"/>, which it may perturb; the true
/// ones are kept beside them. An index that is not in use is an empty column fixed at zero.
/// </remarks>
internal sealed class WorkingProgram
{
    public const double LogicalEntry = -1;

    /// <summary>The costs are measured again after one edit for so many of them.</summary>
    private const int CostsPerEdit = 25;

    private double[] cost = [];
    private double[] lower = [];
    private double[] upper = [];
    private double[] trueCost = [];
    private double[] trueLower = [];
    private double[] trueUpper = [];
    private double[] unit = [];
    private int[] logicalOf = [];
    private (double Typical, double Unit) costSizes;
    private int editsUntilMeasuring;

    public SparseMatrix Matrix { get; } = new();

    public int RowCount => Matrix.RowCount;

    public int VariableCount => Matrix.ColumnCount;

    /// <summary>The number of variables, rounded up to whole blocks of 64.</summary>
    public int PaddedCount => (VariableCount + 63) & ~63;

    public double[] Cost => cost;

    public double[] Lower => lower;

    public double[] Upper => upper;

    public double[] TrueCost => trueCost;

    public double[] TrueLower => trueLower;

    public double[] TrueUpper => trueUpper;

    /// <summary>What 1 of each variable is in the caller's units: a power of two, so that scaling is exact.</summary>
    public double[] Unit => unit;

    /// <summary>No unit has yet been further from 1 than by this factor.</summary>
    public double UnitSpread { get; private set; } = 1;

    /// <summary>The logical variable of each row.</summary>
    public int[] LogicalOf => logicalOf;

    /// <summary>The objective's constant, which decides what a relative gap amounts to.</summary>
    public double Constant { get; set; }

    /// <summary>The number of variables whose lower bound is above their upper bound.</summary>
    public int CrossedBounds { get; private set; }

    /// <summary>A method that has taken this many steps may be going in circles, and ends its turn.</summary>
    public long LongestRun => 1000 + 20L * VariableCount;

    public void Grow(int rowCount, int variableCount)
    {
        Matrix.EnsureSize(rowCount, variableCount);
        Growth.Ensure(ref logicalOf, rowCount);
        Growth.Ensure(ref cost, variableCount);
        Growth.Ensure(ref lower, variableCount);
        Growth.Ensure(ref upper, variableCount);
        Growth.Ensure(ref trueCost, variableCount);
        Growth.Ensure(ref trueLower, variableCount);
        Growth.Ensure(ref trueUpper, variableCount);
        Growth.Ensure(ref unit, variableCount, 1);
    }

    /// <summary>Makes an empty column the row's logical variable.</summary>
    public void AddLogical(int row, int variable)
    {
        logicalOf[row] = variable;
        Matrix.ReserveColumn(variable, 1);
        Matrix.Add(row, variable, LogicalEntry);
    }

    public void SetBounds(int variable, double newLower, double newUpper)
    {
        CrossedBounds += Branchless.Count(newLower > newUpper);
        CrossedBounds -= Branchless.Count(trueLower[variable] > trueUpper[variable]);
        lower[variable] = trueLower[variable] = newLower;
        upper[variable] = trueUpper[variable] = newUpper;
    }

    public void SetTrueCost(int variable, double newCost)
    {
        editsUntilMeasuring -= Branchless.Count(newCost != trueCost[variable] & editsUntilMeasuring > 0);
        trueCost[variable] = newCost;
    }

    public void SetUnit(int variable, double newUnit)
    {
        unit[variable] = newUnit;
        UnitSpread = Branchless.Max(UnitSpread, Branchless.Max(newUnit, 1 / newUnit));
    }

    /// <summary>The size of an ordinary cost, as scaled.</summary>
    public double TypicalCost() => CostSizes().Typical;

    /// <inheritdoc cref="CostScale.Unit"/>
    public double CostUnit() => CostSizes().Unit;

    /// <summary>The size of a row's largest coefficient, in the caller's units.</summary>
    public double LargestEntry(int row)
    {
        var largest = 0.0;
        foreach (var (j, entry) in Matrix.Row(row))
            largest = Math.Max(largest, j == logicalOf[row] ? 0 : Math.Abs(entry) / unit[j]);
        return largest * unit[logicalOf[row]];
    }

    /// <summary>Whether an entry of the matrix is <see cref="Residue"/> in the caller's units.</summary>
    private bool IsResidue(int row, int variable, double entry)
    {
        entry *= unit[logicalOf[row]] / unit[variable];
        if (!Residue.IsTiny(entry))
            return false;

        var (logical, largest) = (logicalOf[row], 0.0);
        foreach (var (i, other) in Matrix.Column(variable))
            largest = Math.Max(largest, Math.Abs(other) * unit[logicalOf[i]]);
        if (!Residue.IsTiny(entry / (largest / unit[variable])))
            largest = Math.Max(largest, Math.Abs(trueCost[variable]) / CostUnit());
        var side = Residue.SizeOfBounds(trueLower[logical], trueUpper[logical]) * unit[logical];
        return Residue.Is(entry, Math.Max(LargestEntry(row), side), largest / unit[variable]);
    }

    /// <summary>The size of the terms that <see cref="Residue"/> adds to a row's product with some values.</summary>
    public double ResidueInRow(int row, ReadOnlySpan<double> values)
    {
        var size = 0.0;
        foreach (var (j, entry) in Matrix.Row(row))
            size += values[j] != 0 && IsResidue(row, j, entry) ? Math.Abs(values[j] * entry) : 0;
        return size;
    }

    /// <summary>The same for a column's product with weights of the rows.</summary>
    public double ResidueInColumn(int variable, ReadOnlySpan<double> weights)
    {
        var size = 0.0;
        foreach (var (row, entry) in Matrix.Column(variable))
            size += weights[row] != 0 && IsResidue(row, variable, entry) ? Math.Abs(weights[row] * entry) : 0;
        return size;
    }

    public bool IsLogical(int variable) =>
        Matrix.Column(variable).Indices is [var row] && logicalOf[row] == variable;

    public bool IsBoxed(int variable) => upper[variable] - lower[variable] < double.PositiveInfinity;

    /// <summary>A few edits hardly move a quantile, so a warm solve need not measure the costs again.</summary>
    private (double Typical, double Unit) CostSizes()
    {
        if (editsUntilMeasuring == 0)
        {
            var costs = trueCost.AsSpan(0, VariableCount);
            costSizes = (CostScale.Typical(costs), CostScale.Unit(costs, unit));
            editsUntilMeasuring = 1 + (costs.Length - costs.Count(0.0)) / CostsPerEdit;
        }

        return costSizes;
    }
}
