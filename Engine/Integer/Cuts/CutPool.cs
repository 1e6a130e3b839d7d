using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// The cuts that are not in the relaxation. Each round takes the deepest that are not nearly parallel to one another
/// (Wesselmann and Suhl, 2012), and a cut that has not been violated for some rounds is forgotten.
/// </summary>
internal sealed class CutPool(int columnCount)
{
    private const int OldestAge = 30;

    /// <summary>Two cuts of one round have a cosine of at most this.</summary>
    private const double LargestCosine = 0.7;

    private readonly List<(Inequality Cut, int Age, long Hash)> cuts = [];
    private readonly HashSet<long> hashes = [];
    private readonly List<(double Score, int Place)> violated = [];
    private readonly IndexedVector products = new();

    /// <summary>For each column, the cuts chosen in this round that have it, with their entries at norm 1.</summary>
    private readonly List<(int Cut, double Entry)>?[] chosenIn = new List<(int, double)>?[columnCount];

    /// <summary>A longer cut would slow every later pivot by more than it is likely to save.</summary>
    public int LongestCut { get; set; } = int.MaxValue;

    /// <summary>The entries visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>Takes a cut, unless it is too long or is held already.</summary>
    public bool Add(Inequality cut)
    {
        var hash = Hash(cut);
        if (cut.Columns.Length > LongestCut || !hashes.Add(hash))
            return false;
        cuts.Add((cut, 0, hash));
        return true;
    }

    /// <summary>Takes out at most so many cuts that a point violates, and ages the rest.</summary>
    public List<Inequality> Select(SeparationPoint point, int most)
    {
        violated.Clear();
        for (var k = 0; k < cuts.Count; k++)
        {
            var (cut, age, hash) = cuts[k];
            Work += cut.Columns.Length;
            var isViolated = cut.Efficacy(point.Values) > MipTolerances.LeastEfficacy && !point.Rows.Contains(cut);
            cuts[k] = (cut, age + 1, hash);
            if (isViolated)
                violated.Add((-Score(cut, point), k));
        }

        violated.Sort();
        products.EnsureDimension(most);
        var chosen = new List<Inequality>();
        foreach (var (_, place) in violated)
        {
            if (chosen.Count == most)
                break;
            if (IsParallel(cuts[place].Cut))
                continue;
            foreach (var (column, coefficient) in cuts[place].Cut.Terms)
                (chosenIn[column] ??= []).Add((chosen.Count, coefficient / cuts[place].Cut.Norm));
            chosen.Add(cuts[place].Cut);
            cuts[place] = cuts[place] with { Age = int.MaxValue };
        }

        foreach (var column in chosen.SelectMany(cut => cut.Columns))
            chosenIn[column]!.Clear();
        cuts.RemoveAll(entry => entry.Age > OldestAge && hashes.Remove(entry.Hash));
        return chosen;
    }

    /// <summary>
    /// The depth of a cut among the columns that are off their bounds, since the others cannot move towards it, shared
    /// out over those columns so that sparse cuts come first.
    /// </summary>
    private static double Score(Inequality cut, SeparationPoint point)
    {
        var (global, squares, count) = (point.Domain.GlobalBounds, 0.0, 0);
        foreach (var (column, coefficient) in cut.Terms)
        {
            var room = Branchless.TimesSignOf(point.Values[column], coefficient)
                - global[BoundChange.LiteralOf(column, coefficient)];
            if (room > MipTolerances.Feasibility)
                (squares, count) = (squares + coefficient * coefficient, count + 1);
        }

        return (cut.Terms.Dot(point.Values) - cut.Side) / Math.Sqrt(squares * count);
    }

    /// <summary>The same for any order of the terms and any multiple of the cut.</summary>
    private static long Hash(Inequality cut)
    {
        var hash = TermHash.Of(-1, cut.Side / cut.Norm);
        foreach (var (column, coefficient) in cut.Terms)
            hash += TermHash.Of(column, coefficient / cut.Norm);
        return hash;
    }

    private bool IsParallel(Inequality cut)
    {
        foreach (var (column, coefficient) in cut.Terms)
        {
            foreach (var (chosen, entry) in CollectionsMarshal.AsSpan(chosenIn[column]))
                products.Add(chosen, coefficient * entry);
            Work += 1 + (chosenIn[column]?.Count ?? 0);
        }

        var isParallel = false;
        foreach (var chosen in products.Indices)
            isParallel |= products[chosen] > LargestCosine * cut.Norm;
        products.Clear();
        return isParallel;
    }
}
