namespace Boxstep;

/// <summary>
/// Shows a precise solution to the last check, in the caller's units, and tells the errors that pivots have to correct
/// from those that the last digits of the data explain.
/// </summary>
internal sealed class SolutionErrors(BasicSolution solution, PreciseSolution precise)
{
    /// <summary>The share of its terms by which a basic value can change when the data are rounded.</summary>
    public const double DataRounding = 1e-15;

    /// <summary>A wrong sign is worth correcting if it may gain this share of what the check allows.</summary>
    private const double NotableShare = 1e-3;

    private readonly WorkingProgram program = solution.Program;
    private readonly Basis basis = solution.Basis;

    /// <summary>The values as they are returned: within their bounds, and with 0 for the logical variables.</summary>
    private CompensatedSum[] inside = [];
    private double reach;

    /// <summary>The variables that the last search found at fault.</summary>
    public List<int> Found { get; } = [];

    /// <summary>A check that has seen the values, each moved within its bounds, and the rows that they give.</summary>
    public OptimalityCheck CheckValues(double feasibility)
    {
        Growth.Ensure(ref inside, program.VariableCount);
        reach = 0;
        for (var j = 0; j < program.VariableCount; j++)
        {
            var value = Math.Clamp(precise[j].Value, program.Lower[j], program.Upper[j]);
            inside[j] = program.IsLogical(j) ? default : precise.Violation(j) > 0 ? new(value) : precise[j];
            reach = Branchless.Max(reach, Math.Abs(inside[j].Value) * program.Unit[j]);
        }

        var check = new OptimalityCheck(program.CostUnit(), reach, feasibility);
        check.AddConstant(program.Constant);
        foreach (var j in new NonzeroIndices(program.Cost.AsSpan(0, program.VariableCount)))
        {
            var unit = program.Unit[j];
            check.AddValue(
                program.Cost[j] / unit, inside[j].Value * unit, program.Lower[j] * unit, program.Upper[j] * unit);
        }

        for (var row = 0; row < program.RowCount; row++)
            AddRow(ref check, row);
        return check;
    }

    /// <summary>Shows the check the reduced costs of the wrong sign, and lists those that are worth a pivot.</summary>
    /// <param name="check">It has seen the values.</param>
    /// <param name="gap">The relative gap that is aimed at.</param>
    /// <param name="tolerance">No reduced cost may have the wrong sign by more, however little that is worth.</param>
    /// <param name="leastRounding">What counts as zero in any reduced cost.</param>
    public void CheckReducedCosts(ref OptimalityCheck check, double gap, double tolerance, double leastRounding)
    {
        Found.Clear();
        var notable = NotableShare * check.Allowance(gap);
        foreach (var j in solution.ReducedCosts.Attractive(0))
        {
            var unit = program.Unit[j];
            var (rate, range) = (Math.Abs(precise.ReducedCosts[j]), program.Upper[j] - program.Lower[j]);
            var rounding = Math.Max(leastRounding, SimplexTolerances.CancelledSum * precise.ColumnSizes[j]);
            if (rate * range > notable && rate <= Math.Max(tolerance * unit, rounding))
            {
                // No pivot ends a move that has no bound, so there the last digits of the costs decide nothing.
                var size = precise.ColumnSizes[j];
                size = rate <= DataRounding * size ? size : Math.Max(size, CostsAlongEdge(j));
                if (rate <= DataRounding * size && (double.IsInfinity(range) || leastRounding > 0))
                {
                    solution.ReducedCosts.Values[j] = 0;
                    continue;
                }

                rounding = Math.Max(rounding, SimplexTolerances.CancelledSum * size);
            }

            var before = check.Error;
            check.AddReducedCost(
                precise.ReducedCosts[j] / unit, precise[j].Value * unit, program.Lower[j] * unit,
                program.Upper[j] * unit, rounding / unit);
            if (!(check.Error - before <= notable) || rate > Math.Max(rounding, tolerance * unit))
                Found.Add(j);
            else if (rate > tolerance * unit)
                solution.ReducedCosts.Values[j] = 0;
        }
    }

    /// <summary>Lists the basic variables that violate a bound by more than a share of their terms.</summary>
    public void FindViolations(double share)
    {
        Found.Clear();
        foreach (var j in basis.Variables)
        {
            if (precise.Violation(j) / share is > 0 and var least && least > NearestTermsOf(j) && least > TermsOf(j))
                Found.Add(j);
        }
    }

    /// <summary>
    /// The sum of the magnitudes of the terms that make a basic value. <see cref="Residue"/> counts as the term whose
    /// rounding would leave it. This selects the variable's tableau row.
    /// </summary>
    public double TermsOf(int variable)
    {
        solution.Row.Select(basis.PositionOf(variable));
        var (multipliers, size) = (solution.Row.Multipliers, 0.0);
        foreach (var row in multipliers.Indices)
            size += Math.Abs(multipliers[row]) * (precise.RowSizes[row] + precise.ResidueIn(row) / DataRounding);
        return size;
    }

    /// <summary>A lower bound on <see cref="TermsOf"/> that takes no solve.</summary>
    private double NearestTermsOf(int variable)
    {
        var least = double.PositiveInfinity;
        foreach (var (row, entry) in program.Matrix.Column(variable))
            least = Math.Min(least, precise.RowSizes[row] / Math.Abs(entry));
        return least;
    }

    private void AddRow(ref OptimalityCheck check, int row)
    {
        var (logical, activity, size) = (program.LogicalOf[row], default(CompensatedSum), 0.0);
        foreach (var (j, entry) in program.Matrix.Row(row))
        {
            if (inside[j].Value is not 0 and var value)
            {
                activity.AddProduct(entry, inside[j]);
                size += Math.Abs(entry * value);
            }
        }

        var (dual, unit) = (precise.ReducedCosts[logical], program.Unit[logical]);
        var violation = Math.Max(-activity.Minus(program.Lower[logical]), activity.Minus(program.Upper[logical]));

        // A row with a dual has to rest at its bound, so a move to either side counts, beyond that of rounding.
        var shift = dual == 0 ? 0 : Math.Abs(activity.Minus(basis.RestingValue(logical)));
        check.AddError(dual * Math.Max(0, shift - DataRounding * precise.RowSizes[row]));
        if (violation > 0)
        {
            size += precise.ResidueIn(row) / OptimalityCheck.RowRounding;
            check.AddViolation(violation * unit, size * unit, price: 0, program.LargestEntry(row));
        }
    }

    /// <summary>The sum of the magnitudes of the costs that a variable's reduced cost is made of.</summary>
    private double CostsAlongEdge(int j)
    {
        solution.SolveColumn(j);
        var size = Math.Abs(program.Cost[j]);
        foreach (var position in solution.Column.Indices)
            size += Math.Abs(solution.Column[position] * program.Cost[basis.VariableAt[position]]);
        return size;
    }
}
