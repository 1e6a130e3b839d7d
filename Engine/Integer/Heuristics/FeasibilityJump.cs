namespace Boxstep;

/// <summary>
/// A local search for a first solution that needs no relaxation (after Luteberget and Sartor, 2023). It takes a
/// violated row, and lets one of its columns jump to the value that satisfies it: the one that lowers the weighted
/// violation of all rows most. Where no jump helps, the violated rows gain weight.
/// </summary>
internal sealed class FeasibilityJump
{
    private const int ColumnsPerStep = 20;

    /// <summary>A column that has jumped rests for at least so many steps.</summary>
    private const int RestSteps = 3;

    private readonly IntegerProgram program;
    private readonly Domain domain;
    private readonly Xorshift random = new();
    private readonly double[] values;
    private readonly double[] activities;
    private readonly double[] weights;
    private readonly double[] units;
    private readonly long[] restsUntil;
    private readonly int[] places;
    private readonly List<int> violated = [];
    private long work;

    private FeasibilityJump(NodeState state)
    {
        (program, domain, values) = (state.Program, state.Domain, state.Relaxation.Point());
        foreach (var j in state.Integers)
            values[j] = Math.Clamp(Math.Round(values[j]), domain.Lower(j), domain.Upper(j));
        (activities, units) = (new double[program.RowCount], new double[program.RowCount]);
        (places, restsUntil) = (new int[program.RowCount], new long[program.ColumnCount]);
        Array.Fill(places, -1);
        for (var row = 0; row < program.RowCount; row++)
        {
            units[row] = 1 / Math.Max(
                VectorKernels.MaxMagnitude(program.Matrix.Row(row).Values), MipTolerances.Feasibility);
            Shift(row, program.Matrix.Row(row).Dot(values));
        }

        weights = [.. units];
    }

    public static void Run(NodeState state)
    {
        var search = new FeasibilityJump(state);
        var workLimit = 10_000 + 50L * state.Program.Matrix.EntryCount;
        for (var step = 1L; search.violated.Count > 0 && search.work < workLimit; step++)
        {
            state.Token.ThrowIfCancellationRequested();
            search.Step(step);
        }

        if (search.violated.Count == 0
            && Array.TrueForAll(state.Integers, j => PropagatedRounding.TryFixAt(state.Domain, j, search.values[j])))
        {
            PropagatedRounding.Complete(state);
        }
    }

    private void Step(long step)
    {
        var row = violated[random.Next(violated.Count)];
        var line = program.Matrix.Row(row);
        var needed = Math.Clamp(activities[row], program.RowLower[row], program.RowUpper[row]) - activities[row];
        var (best, bestMove, bestGain, start) = (-1, 0.0, 0.0, random.Next(line.Length));
        for (int k = 0, tried = 0; k < line.Length && tried < ColumnsPerStep; k++, work++)
        {
            var (column, entry) = (line.Indices[(start + k) % line.Length], line.Values[(start + k) % line.Length]);
            var move = needed / entry;
            if (program.IsInteger[column])
                move = Math.CopySign(Math.Ceiling(Math.Abs(move) - MipTolerances.DataError), move);
            move = Math.Clamp(values[column] + move, domain.Lower(column), domain.Upper(column)) - values[column];
            if (move == 0 || restsUntil[column] > step)
                continue;
            tried++;
            if (Gain(column, move) is var gain && gain > bestGain)
                (best, bestMove, bestGain) = (column, move, gain);
        }

        work++;
        if (best < 0)
        {
            weights[row] += units[row];
            return;
        }

        (values[best], restsUntil[best]) = (values[best] + bestMove, step + RestSteps + random.Next(RestSteps));
        foreach (var (other, entry) in program.Matrix.Column(best))
            Shift(other, entry * bestMove);
    }

    private double Gain(int column, double move)
    {
        var gain = 0.0;
        work += program.Matrix.Column(column).Length;
        foreach (var (row, entry) in program.Matrix.Column(column))
            gain += weights[row] * (Violation(row, activities[row]) - Violation(row, activities[row] + entry * move));
        return gain;
    }

    private double Violation(int row, double activity) =>
        Branchless.Max(0, Branchless.Max(program.RowLower[row] - activity, activity - program.RowUpper[row]));

    private void Shift(int row, double change)
    {
        var isViolated = Violation(row, activities[row] += change) > MipTolerances.SolutionViolation;
        if (isViolated && places[row] < 0)
        {
            places[row] = violated.Count;
            violated.Add(row);
        }
        else if (!isViolated && places[row] >= 0)
        {
            (violated[places[row]], places[violated[^1]]) = (violated[^1], places[row]);
            violated.RemoveAt(violated.Count - 1);
            places[row] = -1;
        }
    }
}
