using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>The numbers of one scenario at a time. A move rewrites only those of the distributions that turn.</summary>
internal sealed class ScenarioCursor(ScenarioSpace space)
{
    private readonly Realization?[] held = new Realization?[space.Distributions.Length];
    private readonly List<int[]> rewritten = [];

    /// <summary>By place. Before the first move, they are the base program's.</summary>
    public double[] Numbers { get; } = [.. space.Core];

    /// <returns>Lists of places, among which are all that changed.</returns>
    public ReadOnlySpan<int[]> MoveTo(int scenario)
    {
        rewritten.Clear();
        for (var d = held.Length - 1; d >= 0; d--)
        {
            (scenario, var choice) = Math.DivRem(scenario, space.Distributions[d].Length);
            var (old, next) = (held[d], space.Distributions[d][choice]);
            if (old == next)
                continue;
            if (old is not null && !old.Places.AsSpan().SequenceEqual(next.Places))
            {
                old.Undo(Numbers, space.Core);
                rewritten.Add(old.Places);
            }
            (held[d] = next).ApplyTo(Numbers);
            rewritten.Add(next.Places);
        }
        return CollectionsMarshal.AsSpan(rewritten);
    }
}
