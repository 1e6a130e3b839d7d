using System.Runtime.InteropServices;

namespace Boxstep.Tests;

public class BasisFactorizationTests
{
    [SeededProperty(MaxTest = 60)]
    public void Solves_stay_right_as_columns_are_replaced_and_rows_added(Seed seed)
    {
        var random = seed.NewRandom();
        var (order, density) = (random.Next(1, 150), Math.Pow(random.NextDouble(), 4));
        var matrix = new SparseMatrix();
        matrix.EnsureSize(order, 0);
        var basis = Enumerable.Range(0, order).Select(row => AddColumn(random, matrix, density, row)).ToList();
        random.Shuffle(CollectionsMarshal.AsSpan(basis));
        var factors = new BasisFactorization(matrix, new DeadlineWatch());
        Assert.True(factors.TryFactorize([.. basis]));

        for (var update = 0; update < 25; update++)
        {
            CheckSolves(random, matrix, basis, factors);
            if (random.Next(5) == 0)
                AddRow(random, matrix, basis, factors);
            else
                Replace(AddColumn(random, matrix, density, random.Next(order)), matrix, basis, factors);
        }
    }

    [SeededProperty]
    public void Dependent_and_missing_columns_leave_a_largest_independent_set(Seed seed)
    {
        var random = seed.NewRandom();
        var (order, density) = (random.Next(2, 60), random.NextDouble());
        var rank = random.Next(1, order);
        var matrix = new SparseMatrix();
        matrix.EnsureSize(order, 0);
        var independent = Enumerable.Range(0, rank).Select(row => AddColumn(random, matrix, density, row)).ToArray();
        int[] columns = [-1, .. independent, .. random.GetItems(independent, order)];
        var factors = new BasisFactorization(matrix, new DeadlineWatch());

        Assert.False(factors.TryFactorize(columns));
        Assert.Equal(independent, columns.Where((_, position) => factors.HasPivotAt(position)).Order());
        Assert.Equal(rank, Enumerable.Range(0, order).Count(factors.HasPivotInRow));
    }

    /// <summary>One entry outweighs the rest, so columns whose heavy rows differ are independent.</summary>
    private static int AddColumn(Random random, SparseMatrix matrix, double density, int heavyRow)
    {
        var (column, sum) = (matrix.ColumnCount, 1.0);
        matrix.EnsureSize(matrix.RowCount, column + 1);
        for (var row = 0; row < matrix.RowCount; row++)
        {
            if (row == heavyRow || random.NextDouble() >= density)
                continue;
            matrix.Add(row, column, 2 * random.Next(2) - 1);
            sum++;
        }

        matrix.Add(heavyRow, column, sum);
        return column;
    }

    private static void Replace(int entering, SparseMatrix matrix, List<int> basis, BasisFactorization factors)
    {
        var column = Vector(basis.Count);
        factors.SolveEntering(matrix.Column(entering), column);
        var position = column.Indices.ToArray().MaxBy(i => Math.Abs(column[i]));
        factors.SolveLeaving(position, Vector(basis.Count));
        factors.Replace(position, column[position]);
        basis[position] = entering;
    }

    private static void AddRow(Random random, SparseMatrix matrix, List<int> basis, BasisFactorization factors)
    {
        var (row, corner) = (matrix.RowCount, matrix.ColumnCount);
        var entries = RandomVector(random, row);
        matrix.EnsureSize(row + 1, corner + 1);
        foreach (var position in entries.Indices)
            matrix.Add(row, basis[position], entries[position]);
        matrix.Add(row, corner, -1);
        basis.Add(corner);
        factors.AddRow(row, entries, -1);
    }

    private static void CheckSolves(Random random, SparseMatrix matrix, List<int> basis, BasisFactorization factors)
    {
        var (given, solution) = (RandomVector(random, basis.Count), Vector(basis.Count));
        var product = new double[basis.Count];
        factors.Solve(given, solution);
        foreach (var position in solution.Indices)
            matrix.Column(basis[position]).AddTo(product, solution[position]);
        factors.SolveTransposed(given, solution);
        for (var k = 0; k < basis.Count; k++)
        {
            Assert.Equal(given[k], product[k], 1e-8);
            Assert.Equal(given[k], matrix.Column(basis[k]).Dot(solution.Values), 1e-8);
        }
    }

    private static IndexedVector RandomVector(Random random, int dimension)
    {
        var vector = Vector(dimension);
        for (var count = random.Next(2) == 0 ? 1 : dimension; count > 0; count--)
            vector.Add(random.Next(dimension), random.Next(1, 4));
        return vector;
    }

    private static IndexedVector Vector(int dimension)
    {
        var vector = new IndexedVector();
        vector.EnsureDimension(dimension);
        return vector;
    }
}
