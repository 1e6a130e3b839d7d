namespace Boxstep.Tests;

/// <summary>Lengths up to 64 of every remainder, so that the wide, the portable and the scalar path all run.</summary>
public class VectorKernelsTests
{
    [SeededProperty(MaxTest = 300)]
    public void Each_kernel_equals_its_plain_loop(Seed seed)
    {
        var random = seed.NewRandom();
        var length = random.Next(65);
        var (a, b) = (Numbers(random, length), Numbers(random, length));
        var flags = a.Select(_ => (byte)random.Next(4)).ToArray();

        Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), VectorKernels.Dot(a, b));
        Assert.Equal(a.Select(Math.Abs).DefaultIfEmpty().Max(), VectorKernels.MaxMagnitude(a));
        Assert.Equal(Mask(a, x => x != 0), VectorKernels.NonzeroMask(a));
        Assert.Equal(Mask(a, x => -x > 2), VectorKernels.MaskAbove(a, -1, 2));
        Assert.Equal(Mask(flags, x => (x & 2) != 0), VectorKernels.FlagMask(flags, 2));
        var (sign, fractions) = (2 * random.Next(2) - 1, a.Zip(b).Take(length & ~1).ToArray());
        var positive = Mask(fractions, f => sign * f.Second > 1 && f.First / (sign * f.Second) <= 2);
        var negative = Mask(fractions, f => sign * f.Second < -1 && f.First / (sign * f.Second) <= 2);
        Assert.Equal((positive, negative), VectorKernels.RatioMasks(a, b.AsSpan(0, fractions.Length), sign, 1, 2));
        var expected = a.Zip(b, (x, y) => x + 3 * y).ToArray();
        VectorKernels.AddMultiple(a, b, 3);
        Assert.Equal(expected, a);
    }

    [Fact]
    public void NaN_is_the_largest_magnitude_and_is_not_zero()
    {
        for (var at = 0; at < 15; at++)
        {
            var values = new double[15];
            values[at] = double.NaN;
            Assert.True(double.IsNaN(VectorKernels.MaxMagnitude(values)));
            Assert.Equal(1UL << at, VectorKernels.NonzeroMask(values));
            Assert.Equal(0UL, VectorKernels.MaskAbove(values, 1, 0));
        }
    }

    [SeededProperty]
    public void Branchless_choices_equal_those_with_a_branch(Seed seed)
    {
        var random = seed.NewRandom();
        var a = random.NextDouble() - 0.5;
        var b = random.Next(4) == 0 ? double.NegativeInfinity : random.NextDouble() - 0.5;
        Assert.Equal(Math.Max(a, b), Branchless.Max(a, b));
        Assert.Equal(Math.Min(a, b), Branchless.Min(a, b));
        Assert.Equal(a > 0 ? b : 0, Branchless.When(a > 0, b));
        Assert.Equal(b < 0 ? -a : a, Branchless.TimesSignOf(a, b));
    }

    [SeededProperty]
    public void Compression_lists_what_a_plain_loop_would(Seed seed)
    {
        var random = seed.NewRandom();
        var (values, packed) = (Numbers(random, random.Next(65)), new PackedVector());
        var expected = Enumerable.Range(0, values.Length).Where(i => Math.Abs(values[i]) > 2).ToArray();
        packed.Reserve(values.Length);
        packed.Count = Compression.Pack(values, 2, packed);
        Assert.Equal(expected, packed.Line.Indices);
        Assert.Equal(expected.Select(i => values[i]), packed.Line.Values.ToArray());
        var count = Compression.ListBits([0, Mask(values, x => Math.Abs(x) > 2)], packed.Indices);
        Assert.Equal(expected.Select(i => 64 + i), packed.Indices[..count]);
    }

    [SeededProperty]
    public void Nonzero_indices_are_found_across_blocks(Seed seed)
    {
        var random = seed.NewRandom();
        var values = Numbers(random, random.Next(300));
        var found = new List<int>();
        foreach (var index in new NonzeroIndices(values))
            found.Add(index);
        Assert.Equal(Enumerable.Range(0, values.Length).Where(i => values[i] != 0), found);
    }

    [SeededProperty]
    public void The_score_board_finds_the_first_of_the_highest(Seed seed)
    {
        var random = seed.NewRandom();
        var (scores, board) = (new double[random.Next(1, 300)], new ScoreBoard());
        board.Reset(scores.Length);
        for (var step = 0; step < 100; step++)
        {
            var at = random.Next(2) == 0 ? Array.IndexOf(scores, scores.Max()) : random.Next(scores.Length);
            board[at] = scores[at] = random.Next(2) * random.Next(9);
            Assert.Equal(scores.Max() > 0, board.TryFindHighest(out var found));
            Assert.Equal(scores.Max() > 0 ? Array.IndexOf(scores, scores.Max()) : -1, found);
        }
    }

    private static double[] Numbers(Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(2) * random.Next(-9, 10))];

    private static ulong Mask<T>(T[] values, Func<T, bool> test) =>
        values.Select((value, i) => test(value) ? 1UL << i : 0).Aggregate(0UL, (mask, bit) => mask | bit);
}
