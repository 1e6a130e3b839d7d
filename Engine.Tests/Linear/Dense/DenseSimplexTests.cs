namespace Boxstep.Tests;

public class DenseSimplexTests
{
    [SeededProperty(MaxTest = 400)]
    public void It_finds_the_optimum_if_there_is_one_as_costs_and_bounds_change(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Solvable(random, random.Next(12), random.Next(20));
        (program.Sense, program.ObjectiveConstant) = (Sense.Minimize, 0);
        var (columns, rows) = (program.Variables.ToArray(), program.Constraints.ToArray());
        var dense = new DenseSimplex(Pack(program), rows.Length);
        for (var round = 0; round < 6; round++)
        {
            (double Lower, double Upper)[] bounds =
            [
                .. columns.Select(x => (program.GetLower(x), program.GetUpper(x))),
                .. rows.Select(row => (program.GetLower(row), program.GetUpper(row))),
            ];
            foreach (var (k, (lower, upper)) in bounds.Index())
                dense.SetBounds(k, lower, upper);

            var isSolved = dense.TryMinimize([.. columns.Select(program.GetCost)]);

            var reference = new SimplexSolver(program).Solve();
            Assert.Equal(reference.Status == SolveStatus.Optimal, isSolved);
            if (isSolved)
            {
                var objective = columns.Select((x, j) => program.GetCost(x) * dense.Values[j]).Sum();
                DecompositionProofs.AssertClose(reference.Objective, objective, 1e-7);
            }
            foreach (var x in columns.Where(_ => random.Next(4) == 0))
            {
                program.SetCost(x, random.Next(-5, 6));
                program.SetBounds(x, random.Next(-5, 1), random.Next(6));
            }
        }
    }

    [Fact]
    public void The_same_costs_again_take_no_pivot()
    {
        var dense = new DenseSimplex(new PackedColumns([0, 1, 2], [0, 0], [2, 3]), rowCount: 1);
        dense.SetBounds(0, 0, 1);
        dense.SetBounds(1, 0, double.PositiveInfinity);
        dense.SetBounds(2, 1, 8);

        Assert.True(dense.TryMinimize([-4, -3]) && dense.TryMinimize([-4, -3]));
        Assert.Equal([1, 2, -1, 0], [.. dense.Values, .. dense.Duals, (double)dense.Pivots]);
    }

    private static PackedColumns Pack(LinearProgram program)
    {
        var (starts, rows, values) = (new List<int> { 0 }, new List<int>(), new List<double>());
        foreach (var column in program.Variables.Select(program.GetColumn))
        {
            rows.AddRange(column.Select(entry => entry.Constraint.Slot));
            values.AddRange(column.Select(entry => entry.Coefficient));
            starts.Add(rows.Count);
        }
        return new PackedColumns([.. starts], [.. rows], [.. values]);
    }
}
