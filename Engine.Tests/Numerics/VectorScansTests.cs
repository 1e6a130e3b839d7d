namespace Boxstep.Tests;

public class VectorScansTests
{
    [SeededProperty]
    public void Each_scan_equals_its_plain_version(Seed seed)
    {
        var random = seed.NewRandom();
        double Draw(int _) => random.Next(-9, 9) / (random.Next(20) > 0 ? 1 : 4.0);
        double[] values = [.. Enumerable.Range(0, random.Next(1, 40)).Select(Draw)];
        var limit = random.Next(-9, 9);
        Assert.Equal((values.Min(), values.Max()), VectorScans.Range(values));
        Assert.Equal(values.Count(value => value <= limit), VectorScans.CountUpTo(limit, values));
        Assert.Equal(values.All(double.IsInteger), VectorScans.AreWhole(values));
    }
}
