using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The primal simplex method on a dense tableau, for a small program that is minimised under many costs in turn. There
/// a pivot is a few hundred vector instructions, and far cheaper than the solves with a sparse factorisation.
/// </summary>
/// <remarks>
/// It has no scaling, no refactorisation and no cure for cycling. Instead it checks each optimum on the original
/// matrix, and gives up on anything else. <see cref="SimplexSolver"/> then has to take over.
/// </remarks>
internal sealed class DenseSimplex
{
    private const double Tolerance = 1e-9;
    private const double SmallestPivot = 1e-9;

    /// <summary>No basic cost may be more than so many times a typical one.</summary>
    private const double WidestCostRange = 1e6;

    // Beyond this size, or this many entries of the tableau for each of the program, the sparse solver is better.
    private const int MostVariables = 600;
    private const int MostFill = 40;

    private readonly PackedColumns matrix;
    private readonly DenseTableau tableau;
    private readonly int columnCount;

    // By variable, as the tableau numbers them.
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double[] values;

    // By column of the tableau.
    private readonly double[] reducedCosts;

    // By row of the tableau, and of the matrix.
    private readonly double[] rates;
    private readonly double[] duals;
    private readonly double[] largestEntries;
    private bool hasBasis;
    private bool isFeasible;

    /// <summary>Every variable and row has to be given its bounds before the first solve.</summary>
    public DenseSimplex(PackedColumns matrix, int rowCount)
    {
        (this.matrix, columnCount, tableau) = (matrix, matrix.Count, new DenseTableau(matrix, rowCount));
        var count = columnCount + rowCount;
        (lower, upper, values) = (new double[count], new double[count], new double[count]);
        (reducedCosts, rates, duals) = (new double[tableau.Width], new double[rowCount], new double[rowCount]);
        largestEntries = new double[rowCount];
        for (var j = 0; j < columnCount; j++)
        {
            foreach (var (i, entry) in matrix[j])
                largestEntries[i] = Branchless.Max(largestEntries[i], Math.Abs(entry));
        }
    }

    /// <summary>The pivots, flips of bounds and restarts in the last solve.</summary>
    public long Pivots { get; private set; }

    /// <summary>The variables at the optimum.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(0, columnCount);

    /// <summary>The rows' duals at the optimum.</summary>
    public ReadOnlySpan<double> Duals => duals;

    /// <summary>Whether the tableau is small, and takes not much more memory than a sparse solver would.</summary>
    public static bool Suits(int rowCount, int columnCount, int entryCount) =>
        rowCount + columnCount <= MostVariables
        && rowCount * columnCount <= MostFill * (entryCount + rowCount + columnCount);

    /// <summary>Bounds a variable, or from n on the activity of a row. The bounds must not cross.</summary>
    public void SetBounds(int variable, double lower, double upper)
    {
        if ((lower, upper) == (this.lower[variable], this.upper[variable]))
            return;
        values[variable] = values[variable] == this.upper[variable] ? upper : lower;
        (this.lower[variable], this.upper[variable], isFeasible) = (lower, upper, false);
    }

    /// <summary>
    /// Goes on from the last basis. If its rounding errors spoil the optimum, starts once more from none.
    /// </summary>
    /// <returns>Whether an optimum was found and has passed the check.</returns>
    public bool TryMinimize(ReadOnlySpan<double> costs)
    {
        Pivots = 0;
        if (hasBasis && TryRun(costs))
            return true;
        Pivots += hasBasis ? 1 : 0;
        tableau.Reset();
        Array.Fill(values, double.NaN);
        isFeasible = false;
        return hasBasis = TryRun(costs);
    }

    private bool TryRun(ReadOnlySpan<double> costs)
    {
        var (start, limit) = (Pivots, Pivots + 10 * values.Length);
        var wasChecked = isFeasible;
        if (!isFeasible)
            PlaceVariables();
        while (!isFeasible && PriceViolations())
        {
            if (!TryChooseEntering(out var column) || !TryStep(column) || Pivots > limit)
                return false;
        }

        isFeasible = true;
        PriceCosts(costs);
        while (TryChooseEntering(out var column))
        {
            if (!TryStep(column) || Pivots > limit)
                return false;
        }
        return ((wasChecked && Pivots == start) || CheckValues()) && CheckDuals(costs);
    }

    /// <summary>Puts the nonbasic variables at their bounds, or at 0 if free, and computes the basic ones.</summary>
    private void PlaceVariables()
    {
        var nonbasicValues = reducedCosts;
        for (var k = 0; k < columnCount; k++)
        {
            var j = tableau.Nonbasic[k];
            if (!double.IsFinite(values[j]))
                values[j] = Math.Abs(lower[j]) <= Math.Abs(upper[j]) ? lower[j] : upper[j];
            nonbasicValues[k] = values[j] = double.IsFinite(values[j]) ? values[j] : 0;
        }
        for (var i = 0; i < rates.Length; i++)
            values[tableau.Basic[i]] = VectorKernels.Dot(tableau.Row(i), nonbasicValues);
    }

    /// <summary>Phase 1: makes the sum of the violated bounds the objective.</summary>
    /// <returns>Whether any is violated.</returns>
    private bool PriceViolations()
    {
        var isViolated = false;
        Array.Clear(reducedCosts);
        for (var i = 0; i < rates.Length; i++)
        {
            var j = tableau.Basic[i];
            if (values[j] >= lower[j] - Tolerance && values[j] <= upper[j] + Tolerance)
                continue;
            VectorKernels.AddMultiple(reducedCosts, tableau.Row(i), values[j] < lower[j] ? -1 : 1);
            isViolated = true;
        }
        return isViolated;
    }

    private void PriceCosts(ReadOnlySpan<double> costs)
    {
        var (basic, nonbasic) = (tableau.Basic, tableau.Nonbasic);
        for (var k = 0; k < nonbasic.Length; k++)
            reducedCosts[k] = nonbasic[k] < costs.Length ? costs[nonbasic[k]] : 0;
        for (var i = 0; i < basic.Length; i++)
        {
            if (basic[i] < costs.Length)
                VectorKernels.AddMultiple(reducedCosts, tableau.Row(i), costs[basic[i]]);
        }
    }

    /// <summary>The edge that looks steepest.</summary>
    private bool TryChooseEntering(out int column)
    {
        var (nonbasic, weights, best) = (tableau.Nonbasic, tableau.EdgeWeights, 0.0);
        column = -1;
        for (var k = 0; k < nonbasic.Length; k++)
        {
            var (j, cost) = (nonbasic[k], reducedCosts[k]);
            if (IsAttractive(j, cost) & (cost * cost > best * weights[k]))
                (column, best) = (k, cost * cost / weights[k]);
        }
        return column >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAttractive(int j, double cost) =>
        ((cost < -Tolerance) & (values[j] < upper[j])) | ((cost > Tolerance) & (values[j] > lower[j]));

    /// <summary>Moves along the edge until a variable meets a bound; false if none does.</summary>
    private bool TryStep(int column)
    {
        var (entering, direction) = (tableau.Nonbasic[column], reducedCosts[column] < 0 ? 1 : -1);
        tableau.CopyColumn(column, rates);
        var range = upper[entering] - lower[entering];
        var row = ChooseLeaving(direction, range);
        var (stopped, rate) = row < 0 ? (entering, direction) : (tableau.Basic[row], direction * rates[row]);
        var bound = BoundAhead(stopped, rate);
        var step = direction * (bound - values[stopped]) / rate;
        if (!double.IsFinite(step))
            return false;

        var basic = tableau.Basic;
        for (var i = 0; i < basic.Length; i++)
            values[basic[i]] += step * rates[i];
        values[entering] += step;
        values[stopped] = bound;
        if (row >= 0)
            tableau.Exchange(row, column, reducedCosts);
        Pivots++;
        return true;
    }

    /// <summary>Harris's test: the largest pivot among the rows that block within the tolerance; -1 for none.</summary>
    private int ChooseLeaving(int direction, double range)
    {
        var basic = tableau.Basic;
        Span<double> ratios = stackalloc double[basic.Length];
        var reach = range;
        for (var i = 0; i < basic.Length; i++)
        {
            var (j, rate) = (basic[i], direction * rates[i]);
            var inverse = 1 / rate;
            ratios[i] = Math.Abs(rate) > SmallestPivot
                ? (BoundAhead(j, rate) - values[j]) * inverse
                : double.PositiveInfinity;
            if (ratios[i] + 0.5 * Tolerance * Math.Abs(inverse) is var relaxed && relaxed < reach)
                reach = relaxed;
        }

        var (row, largest) = (-1, 0.0);
        for (var i = 0; reach < range && i < basic.Length; i++)
        {
            if (ratios[i] <= reach && Math.Abs(rates[i]) > largest)
                (row, largest) = (i, Math.Abs(rates[i]));
        }
        return row;
    }

    /// <summary>
    /// Where a moving variable stops. In phase 1, one beyond a bound stops on its way back, or not at all.
    /// </summary>
    private double BoundAhead(int j, double rate)
    {
        if (!isFeasible && values[j] < lower[j] - Tolerance)
            return rate > 0 ? lower[j] : double.NegativeInfinity;
        if (!isFeasible && values[j] > upper[j] + Tolerance)
            return rate > 0 ? double.PositiveInfinity : upper[j];
        return (rate > 0 ? upper : lower)[j];
    }

    /// <summary>
    /// Whether every variable is within its bounds, and the activities are what the matrix makes them.
    /// </summary>
    private bool CheckValues()
    {
        var activities = rates;
        Array.Clear(activities);
        for (var j = 0; j < columnCount; j++)
        {
            if (values[j] != 0)
                matrix[j].AddTo(activities, values[j]);
        }
        var holds = true;
        for (var i = 0; i < activities.Length; i++)
            holds &= Math.Abs(activities[i] - values[columnCount + i]) <= Tolerance * (1 + Math.Abs(activities[i]));
        foreach (var j in tableau.Basic)
            holds &= values[j] >= lower[j] - Tolerance & values[j] <= upper[j] + Tolerance;
        return holds;
    }

    /// <summary>Whether the ordinary costs drown in the rounding errors of a basic one.</summary>
    private bool HasHugeBasicCost(ReadOnlySpan<double> costs)
    {
        var huge = WidestCostRange * CostScale.Typical(costs);
        foreach (var j in tableau.Basic)
        {
            if (j < costs.Length && Math.Abs(costs[j]) > huge)
                return true;
        }

        return false;
    }

    /// <summary>Reads the duals off the objective row, and checks its other entries against c - yA.</summary>
    private bool CheckDuals(ReadOnlySpan<double> costs)
    {
        var nonbasic = tableau.Nonbasic;
        Span<double> byVariable = stackalloc double[values.Length];
        for (var k = 0; k < nonbasic.Length; k++)
            byVariable[nonbasic[k]] = reducedCosts[k];
        byVariable[columnCount..].CopyTo(duals);

        var (holds, slack) = (true, Tolerance + SimplexTolerances.CancelledSum * VectorKernels.MaxMagnitude(costs));
        if (slack > Tolerance + SimplexTolerances.CancelledSum * WidestCostRange && HasHugeBasicCost(costs))
            return false;
        for (var j = 0; j < costs.Length; j++)
            holds &= Math.Abs(costs[j] - matrix[j].Dot(duals) - byVariable[j]) <= slack;

        // A row of large entries moves far, so even a tiny dual of the wrong sign hides a gain.
        for (int i = 0, j = columnCount; i < duals.Length; i++, j++)
            holds &= !IsAttractive(j, duals[i] * largestEntries[i]);
        return holds;
    }
}
