using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>One alternative of a distribution: the places, ascending, where it differs from the base program.</summary>
internal sealed class Realization(double probability, int[] places, double[] values)
{
    /// <summary>Holds realisations equal that make the same changes, whatever their probabilities.</summary>
    public static IEqualityComparer<Realization> SameChanges { get; } = EqualityComparer<Realization>.Create(
        (a, b) => a!.Places.AsSpan().SequenceEqual(b!.Places) && a.Values.AsSpan().SequenceEqual(b.Values),
        realization =>
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(realization.Places.AsSpan()));
            hash.AddBytes(MemoryMarshal.AsBytes(realization.Values.AsSpan()));
            return hash.ToHashCode();
        });

    public double Probability => probability;

    public int[] Places => places;

    public double[] Values => values;

    /// <summary>Keeps the last value for each place, unless it is the base program's.</summary>
    public static Realization Of(double probability, IEnumerable<(int Place, double Value)> changes, double[] core)
    {
        var kept = changes.Reverse().DistinctBy(change => change.Place)
            .Where(change => change.Value != core[change.Place]).ToArray();
        var (places, values) = (Array.ConvertAll(kept, c => c.Place), Array.ConvertAll(kept, c => c.Value + 0.0));
        Array.Sort(places, values);
        return new Realization(probability, places, values);
    }

    public IEnumerable<(int Place, double Value)> Changes => places.Zip(values);

    public void ApplyTo(double[] numbers)
    {
        for (var k = 0; k < places.Length; k++)
            numbers[places[k]] = values[k];
    }

    public void Undo(double[] numbers, double[] core)
    {
        foreach (var place in places)
            numbers[place] = core[place];
    }
}
