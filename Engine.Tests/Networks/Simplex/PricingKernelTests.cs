namespace Boxstep.Tests;

public class PricingKernelTests
{
    [SeededProperty]
    public void The_vector_kernels_and_the_plain_one_find_the_steepest_arc(Seed seed)
    {
        var random = seed.NewRandom();
        T[] Draw<T>(int count, Func<T> one) => [.. Enumerable.Range(0, count).Select(_ => one())];
        var (costs, potentials) = (Draw(300, () => random.Next(-5, 200) / 7.0), Draw(9, () => random.Next(9) / 3.0));
        var kernel = new PricingKernel(Draw(300, () => random.Next(9)), Draw(300, () => random.Next(9)),
            Draw(300, () => (sbyte)(random.Next(30) == 0 ? -1 : random.Next(2))));
        var (start, count) = (random.Next(40), 4 * random.Next(1, 65));
        int[] fast = new int[PricingKernel.Lanes], pairs = [.. fast], plain = [.. fast];

        kernel.FindSteepest(start, count, costs, potentials, fast);
        kernel.FindWithPairs(start, count, costs, potentials, pairs);
        kernel.FindPlainly(start, count, costs, potentials, plain);

        double Steepest(IEnumerable<int> arcs) => Math.Min(0, arcs.Min(arc => kernel.Slope(arc, costs, potentials)));
        Assert.Equal(plain, fast);
        Assert.Equal(plain, pairs);
        Assert.Equal(Steepest(Enumerable.Range(start, count)), Steepest(fast), 1e-11);
    }
}
