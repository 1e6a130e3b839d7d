namespace Boxstep.Tests;

public class SelectionTests
{
    [SeededProperty(MaxTest = 500)]
    public void The_smallest_keys_come_first_with_their_items(Seed seed)
    {
        var random = seed.NewRandom();
        var distinct = random.Next(1, 100);
        var original = Enumerable.Range(0, random.Next(60))
            .Select(_ => random.Next(20) == 0 ? double.PositiveInfinity : random.Next(distinct) - 5.0).ToArray();
        var (keys, items) = (original.ToArray(), Enumerable.Range(0, original.Length).ToArray());
        var count = random.Next(keys.Length + 1);

        Selection.Smallest(keys, items, count);

        Assert.Equal(original.Order().Take(count), keys.Take(count).Order());
        Assert.Equal(items.Select(i => original[i]), keys);
        Assert.Equal(keys.Length, items.Distinct().Count());
        Assert.True(count == 0 || keys[count - 1] == keys.Take(count).Max());
    }
}
