namespace Boxstep;

/// <summary>
/// The values and reduced costs of a basis to about thirty digits: residuals are summed in compensated arithmetic, and
/// the ordinary factors solve for the corrections (Wilkinson, 1963). All numbers are in scaled units.
/// </summary>
internal sealed class PreciseSolution(BasicSolution solution)
{
    private const int MostCorrections = 6;

    /// <summary>A number below this share of the largest is what the corrections left of a zero.</summary>
    private const double LastDigit = 1e-27;

    /// <summary>Numbers beyond so many ordinary ones make only their own sums count as zero.</summary>
    private const double WidestRange = 1e10;

    /// <summary>A larger reduced cost of the right sign is kept even so, since others may be made of it.</summary>
    private const double UnseenRate = 1e-12;

    private readonly WorkingProgram program = solution.Program;
    private readonly Basis basis = solution.Basis;
    private readonly IndexedVector correction = new();
    private CompensatedSum[] values = [];
    private CompensatedSum[] duals = [];
    private CompensatedSum[] sums = [];
    private double[] residuals = [];
    private double[] rowSizes = [];
    private double[] residues = [];
    private double[] reducedCosts = [];
    private double[] columnSizes = [];

    /// <summary>The largest value, in size.</summary>
    public double LargestValue { get; private set; }

    /// <summary>The largest dual, in size.</summary>
    public double LargestDual { get; private set; }

    public ReadOnlySpan<double> ReducedCosts => reducedCosts.AsSpan(0, program.VariableCount);

    /// <summary>For each row, the sum of the magnitudes of its terms.</summary>
    public double[] RowSizes => rowSizes;

    /// <summary>For each variable, the sum of the magnitudes of the terms of its reduced cost.</summary>
    public double[] ColumnSizes => columnSizes;

    public ref readonly CompensatedSum this[int variable] => ref values[variable];

    /// <summary>How far a variable is outside its bounds; negative inside.</summary>
    public double Violation(int j) =>
        Math.Max(-values[j].Minus(program.TrueLower[j]), values[j].Minus(program.TrueUpper[j]));

    /// <summary>The sum of the magnitudes of a row's terms that come from <see cref="Residue"/>.</summary>
    public double ResidueIn(int row)
    {
        if (double.IsNaN(residues[row]))
        {
            var most = Residue.LargestSum / program.Unit[program.LogicalOf[row]];
            residues[row] = Math.Min(most, program.ResidueInRow(row, solution.Values.Values));
        }

        return residues[row];
    }

    /// <summary>Solves for the present basis, and gives the rounded numbers to the basic solution.</summary>
    /// <returns>Whether all numbers are finite.</returns>
    public bool TryCompute()
    {
        Grow();
        Array.Fill(residues, double.NaN);
        ComputeValues();
        ComputeDuals();
        if (!double.IsFinite(LargestValue + VectorKernels.MaxMagnitude(ReducedCosts)))
            return false;

        for (var j = 0; j < program.VariableCount; j++)
            solution.Values.Values[j] = values[j].Value;
        solution.Values.MarkAccurate();
        solution.ReducedCosts.Assign(ReducedCosts);
        return true;
    }

    private void Grow()
    {
        Growth.Ensure(ref values, program.VariableCount);
        Growth.Ensure(ref reducedCosts, program.VariableCount);
        Growth.Ensure(ref columnSizes, program.VariableCount);
        Growth.Ensure(ref duals, program.RowCount);
        Growth.Ensure(ref sums, program.RowCount);
        Growth.Ensure(ref residuals, program.RowCount);
        Growth.Ensure(ref rowSizes, program.RowCount);
        Growth.Ensure(ref residues, program.RowCount);
        correction.EnsureDimension(program.RowCount);
    }

    private void ComputeValues()
    {
        var start = solution.Values.Values.AsSpan(0, program.VariableCount);
        for (var j = 0; j < start.Length; j++)
            values[j] = new(basis.IsBasic(j) ? start[j] : basis.RestingValue(j));

        LargestValue = VectorKernels.MaxMagnitude(start);
        for (var step = 0; step < MostCorrections && FindRowResiduals() is var size && size > 0; step++)
        {
            basis.Factors.Solve(Normalized(size), correction);
            foreach (var position in correction.Indices)
                Correct(ref values[basis.VariableAt[position]], -size * correction[position]);
            if (size <= LastDigit * LargestValue)
                break;
        }

        LargestValue = 0;
        for (var j = 0; j < start.Length; j++)
            LargestValue = Math.Max(LargestValue, Math.Abs(values[j].Value));

        // Times a cost of 1e30, even the last digit would show in the objective.
        foreach (var j in basis.Variables)
        {
            if (Math.Abs(Violation(j)) <= LastDigit * Math.Min(LargestValue, WidestRange))
                values[j] = new(basis.NearestBound(j, values[j].Value) == BasisStatus.AtLower
                    ? program.TrueLower[j]
                    : program.TrueUpper[j]);
        }
    }

    private void ComputeDuals()
    {
        // After a huge cost has left the basis, the duals that pivots have updated are mostly rounding error.
        Array.Clear(duals, 0, program.RowCount);
        LargestDual = 0;
        for (var step = 0; step < MostCorrections && FindColumnResiduals() is var size && size > 0; step++)
        {
            basis.Factors.SolveTransposed(Normalized(size), correction);
            foreach (var row in correction.Indices)
            {
                Correct(ref duals[row], size * correction[row]);
                LargestDual = Math.Max(LargestDual, Math.Abs(duals[row].Value));
            }

            if (size <= LastDigit * LargestDual)
                break;
        }

        var ordinary = Math.Min(LargestDual, WidestRange * program.TypicalCost());
        for (var j = 0; j < program.VariableCount; j++)
        {
            var reducedCost = basis.IsBasic(j) ? 0 : Price(j);
            var rate = Math.Abs(reducedCost);
            var isNoise = rate <= LastDigit * Math.Max(ordinary, columnSizes[j]) &&
                (rate <= UnseenRate * program.Unit[j] || Basis.CanMove(basis.Mobility[j], -reducedCost));
            reducedCosts[j] = isNoise ? 0 : reducedCost;
        }
    }

    /// <summary>Finds A x by row, and returns its largest element.</summary>
    private double FindRowResiduals()
    {
        Array.Clear(sums, 0, program.RowCount);
        Array.Clear(rowSizes, 0, program.RowCount);
        for (var j = 0; j < program.VariableCount; j++)
        {
            if (values[j].Value is not 0 and var value)
            {
                foreach (var (row, entry) in program.Matrix.Column(j))
                {
                    sums[row].AddProduct(entry, values[j]);
                    rowSizes[row] += Math.Abs(entry * value);
                }
            }
        }

        for (var row = 0; row < program.RowCount; row++)
            residuals[row] = sums[row].Value;
        return VectorKernels.MaxMagnitude(residuals.AsSpan(0, program.RowCount));
    }

    /// <summary>Finds c − Aᵀy for the basic columns by position, and returns its largest element.</summary>
    private double FindColumnResiduals()
    {
        for (var position = 0; position < program.RowCount; position++)
            residuals[position] = Price(basis.VariableAt[position]);
        return VectorKernels.MaxMagnitude(residuals.AsSpan(0, program.RowCount));
    }

    private double Price(int j)
    {
        var (sum, size) = (new CompensatedSum(program.TrueCost[j]), Math.Abs(program.TrueCost[j]));
        foreach (var (row, entry) in program.Matrix.Column(j))
        {
            sum.AddProduct(-entry, duals[row]);
            size += Math.Abs(entry * duals[row].Value);
        }

        columnSizes[j] = size;
        return sum.Value;
    }

    /// <summary>The residuals with 1 as the largest, since a solve drops tiny elements.</summary>
    private IndexedVector Normalized(double size)
    {
        correction.Clear();
        foreach (var i in new NonzeroIndices(residuals.AsSpan(0, program.RowCount)))
            correction.AppendIf(residuals[i] / size != 0, i, residuals[i] / size);
        return correction;
    }

    private static void Correct(ref CompensatedSum number, double change)
    {
        number.Add(change);
        number = number.Normalized();
    }
}
