namespace Boxstep;

/// <summary>
/// How far the bound has risen, on average, for each unit of charge overturned by opening or closing an arc
/// (Bénichou and others, 1971). An arc without a history is taken to be like the others.
/// </summary>
internal sealed class PseudoCosts(int count)
{
    /// <summary>One freak node must not outweigh all others, nor a rate of 0 hide an arc's other side.</summary>
    private const double WildestRate = 1e3;

    private readonly (double Sum, int Count)[,] seen = new (double, int)[count + 1, 2];

    /// <summary>What had been seen when these were last the same as their fork.</summary>
    private (double Sum, int Count)[,] common = new (double, int)[0, 0];

    /// <summary>A copy for another lane of the search.</summary>
    public PseudoCosts Fork()
    {
        var fork = new PseudoCosts(count);
        Array.Copy(seen, fork.seen, seen.Length);
        common = ((double, int)[,])seen.Clone();
        return fork;
    }

    /// <summary>Gives both these and their fork all that either has seen.</summary>
    public void ShareWith(PseudoCosts fork)
    {
        for (var k = 0; k < seen.Length; k++)
        {
            var (own, other, old) = (seen[k / 2, k % 2], fork.seen[k / 2, k % 2], common[k / 2, k % 2]);
            seen[k / 2, k % 2] = fork.seen[k / 2, k % 2] = common[k / 2, k % 2] =
                (own.Sum + other.Sum - old.Sum, own.Count + other.Count - old.Count);
        }
    }

    public void Learn(int place, bool opens, double rate)
    {
        foreach (var row in (ReadOnlySpan<int>)[place, count])
        {
            ref var entry = ref seen[row, opens ? 1 : 0];
            entry = (entry.Sum + Math.Clamp(rate, 1 / WildestRate, WildestRate), entry.Count + 1);
        }
    }

    public double Expect(int place, bool opens)
    {
        var (own, all) = (seen[place, opens ? 1 : 0], seen[count, opens ? 1 : 0]);
        return own.Count > 0 ? own.Sum / own.Count : (all.Sum + 1) / (all.Count + 1);
    }
}
