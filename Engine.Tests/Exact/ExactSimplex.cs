namespace Boxstep.Tests;

/// <summary>
/// Solves a small linear program in rational arithmetic, on a dense tableau, and shares nothing with the library's
/// solvers. The variables are the columns, and then the activities of the rows.
/// </summary>
internal sealed class ExactSimplex
{
    private readonly Rational[][] tableau;
    private readonly int[] basic;
    private readonly int[] nonbasic;
    private readonly Rational[] costs;
    private readonly Rational[] values;
    private readonly Rational?[] lower;
    private readonly Rational?[] upper;

    private ExactSimplex(LinearProgram program, double sign)
    {
        Variable[] x = [.. program.Variables];
        Constraint[] rows = [.. program.Constraints];
        tableau = [.. rows.Select(row => x.Select(column => Exact(program.GetCoefficient(row, column))).ToArray())];
        (nonbasic, basic) = ([.. Enumerable.Range(0, x.Length)], [.. Enumerable.Range(x.Length, rows.Length)]);
        costs = [.. x.Select(column => Exact(sign * program.GetCost(column))), .. new Rational[rows.Length]];
        lower = [.. x.Select(program.GetLower).Concat(rows.Select(program.GetLower)).Select(Bound)];
        upper = [.. x.Select(program.GetUpper).Concat(rows.Select(program.GetUpper)).Select(Bound)];
        values = [.. nonbasic.Select(j => lower[j] ?? upper[j] ?? default), .. new Rational[rows.Length]];
        for (var i = 0; i < rows.Length; i++)
            values[basic[i]] = Dot(tableau[i], values);

        static Rational Exact(double number) => number == 0 ? default(Rational) : number;

        static Rational? Bound(double bound) => Math.Abs(bound) < 1e20 ? Exact(bound) : default(Rational?);
    }

    /// <summary>The status, and the optimum if there is one.</summary>
    public static (SolveStatus Status, double Objective) Solve(LinearProgram program)
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        var simplex = new ExactSimplex(program, sign);
        var status = simplex.Run();
        var optimum = sign * Dot(simplex.costs, simplex.values) + program.ObjectiveConstant;
        return (status, status == SolveStatus.Optimal ? optimum.ToDouble() : double.NaN);
    }

    private static Rational Dot(Rational[] left, Rational[] right) => Enumerable.Range(0, left.Length)
        .Where(j => left[j].Sign != 0 && right[j].Sign != 0)
        .Aggregate(default(Rational), (sum, j) => sum + left[j] * right[j]);

    /// <summary>Minimises the violations while there are any, and then the costs, by Bland's rule.</summary>
    private SolveStatus Run()
    {
        if (lower.Zip(upper).Any(bounds => bounds.First > bounds.Second))
            return SolveStatus.Infeasible;

        while (true)
        {
            var isFeasible = basic.All(j => Excess(j) == 0);
            Rational[] prices = [.. basic.Select(j => isFeasible ? costs[j] : Excess(j))];
            var (column, direction) = Enumerable.Range(0, nonbasic.Length).OrderBy(k => nonbasic[k])
                .Select(k => (k, Direction: -Rate(k, prices, isFeasible).Sign))
                .FirstOrDefault(edge => edge.Direction != 0 && CanMove(nonbasic[edge.k], edge.Direction));
            if (direction == 0)
                return isFeasible ? SolveStatus.Optimal : SolveStatus.Infeasible;
            if (!TryStep(column, direction))
                return SolveStatus.Unbounded;
        }
    }

    private int Excess(int j) => values[j] < lower[j] ? -1 : values[j] > upper[j] ? 1 : 0;

    private bool CanMove(int j, int direction) => direction > 0
        ? upper[j] is null || values[j] < upper[j]
        : lower[j] is null || values[j] > lower[j];

    private Rational Rate(int column, Rational[] prices, bool isFeasible) =>
        (isFeasible ? costs[nonbasic[column]] : default) + Dot(prices, [.. tableau.Select(row => row[column])]);

    private bool TryStep(int column, int direction)
    {
        var entering = nonbasic[column];
        var (row, length) = (-1, Room(entering, direction));
        foreach (var i in Enumerable.Range(0, basic.Length).OrderBy(i => basic[i]))
        {
            if (tableau[i][column].Sign != 0 && Room(basic[i], direction * tableau[i][column]) is { } room &&
                (length is null || room < length))
            {
                (row, length) = (i, room);
            }
        }

        if (length is not { } step)
            return false;

        step *= direction;
        values[entering] += step;
        for (var i = 0; i < basic.Length; i++)
            values[basic[i]] += step * tableau[i][column];
        if (row >= 0)
            Exchange(row, column);
        return true;
    }

    /// <summary>How long a variable can move at a rate. One beyond a bound stops when it is back at it.</summary>
    private Rational? Room(int j, Rational rate) => Excess(j) == rate.Sign
        ? null
        : ((Excess(j) == 0 == rate.Sign > 0 ? upper[j] : lower[j]) - values[j]) / rate;

    private void Exchange(int row, int column)
    {
        var (pivotRow, divisor) = (tableau[row], -tableau[row][column]);
        pivotRow[column] = -1;
        int[] nonzeros = [.. Enumerable.Range(0, pivotRow.Length).Where(k => pivotRow[k].Sign != 0)];
        foreach (var k in nonzeros)
            pivotRow[k] /= divisor;
        foreach (var other in tableau.Where(other => other != pivotRow && other[column].Sign != 0))
        {
            (var multiple, other[column]) = (other[column], default);
            foreach (var k in nonzeros)
                other[k] += multiple * pivotRow[k];
        }

        (basic[row], nonbasic[column]) = (nonbasic[column], basic[row]);
    }
}
