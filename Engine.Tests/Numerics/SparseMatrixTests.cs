namespace Boxstep.Tests;

public class SparseMatrixTests
{
    private const int Size = 9;

    [SeededProperty]
    public void After_any_edits_rows_and_columns_match_a_dense_copy(Seed seed)
    {
        var random = seed.NewRandom();
        var (matrix, dense, hidden) = (new SparseMatrix(), new double[Size, Size], new bool[Size]);
        var all = Enumerable.Range(0, Size).ToList();
        matrix.EnsureSize(Size, Size);
        for (var step = 0; step < 400; step++)
        {
            var (row, column) = (random.Next(Size), random.Next(Size));
            switch (random.Next(20))
            {
                case 0:
                    matrix.ClearRow(row);
                    all.ForEach(j => dense[row, j] = 0);
                    break;
                case 1:
                    matrix.ClearColumn(column);
                    all.ForEach(i => dense[i, column] = 0);
                    break;
                case < 5:
                    matrix.SetHidden(column, hidden[column] = !hidden[column]);
                    break;
                default:
                    if (!hidden[column])
                        matrix.Set(row, column, dense[row, column] = random.Next(4));
                    else if (dense[row, column] == 0)
                        matrix.Add(row, column, dense[row, column] = 5);
                    break;
            }
        }

        foreach (var k in all)
        {
            Assert.Equal(all.Select(i => dense[i, k]), Scattered(matrix.Column(k)));
            Assert.Equal(all.Select(j => dense[k, j]), Scattered(matrix.Row(k)));
            Assert.Equal(all.Select(j => hidden[j] ? 0 : dense[k, j]), Scattered(matrix.ShownRow(k)));
        }

        Assert.Equal(dense.Cast<double>().Count(value => value != 0), matrix.EntryCount);
        Assert.Equal(all.Sum(i => matrix.ShownRow(i).Length), matrix.ShownEntryCount);
    }

    [SeededProperty]
    public void A_scaled_copy_can_be_edited_and_renumbered(Seed seed)
    {
        var random = seed.NewRandom();
        var (source, copy, all) = (new SparseMatrix(), new SparseMatrix(), Enumerable.Range(0, Size).ToArray());
        source.EnsureSize(Size, Size);
        for (var step = 0; step < 60; step++)
            source.Set(random.Next(Size), random.Next(Size), random.Next(4));
        int[] places = [.. all];
        random.Shuffle(places);
        double[] rowFactors = [.. all.Select(i => 1.0 + i)], columnFactors = [.. all.Select(j => 20.0 + j)];
        copy.Reset(Size, Size, source.EntryCount);
        copy.SetHidden(places[0], true);
        copy.CopyScaled(source, (rowFactors, columnFactors), places, new DeadlineWatch());
        Assert.Equal(source.EntryCount - source.Column(0).Length, copy.ShownEntryCount);

        var (goneRow, goneColumn) = (random.Next(Size), places[0]);
        copy.ClearRow(goneRow);
        copy.ClearColumn(goneColumn);
        int[] rows = [.. all.Except([goneRow])], columns = [.. all.Except([goneColumn])];
        copy.Keep(rows, columns);

        double Expected(int i, int place) =>
            places.IndexOf(place) is var j ? source.Get(i, j) * rowFactors[i] * columnFactors[j] : 0;
        for (var k = 0; k < Size - 1; k++)
        {
            Assert.Equal([.. rows.Select(i => Expected(i, columns[k])), 0], Scattered(copy.Column(k)));
            Assert.Equal([.. columns.Select(j => Expected(rows[k], j)), 0], Scattered(copy.ShownRow(k)));
        }
    }

    private static double[] Scattered(SparseLine line)
    {
        var dense = new double[Size];
        line.AddTo(dense, 1);
        return dense;
    }
}
