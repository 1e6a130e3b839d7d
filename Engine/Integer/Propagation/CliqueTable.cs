using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Sets of binary literals of which at most one is true (Atamtürk, Nemhauser and Savelsbergh, 2000). Literal 2j is true
/// when xⱼ = 1, and literal 2j + 1 when xⱼ = 0. They come from the rows, and in pairs from probing.
/// </summary>
internal sealed class CliqueTable
{
    private readonly List<int[]> cliques = [];
    private readonly List<int>?[] cliquesOf;
    private readonly int[] stamps;
    private int stamp;

    /// <summary>Takes from each row its largest literals, as far as no two of them fit together.</summary>
    public CliqueTable(Domain domain)
    {
        (cliquesOf, stamps) = (new List<int>?[domain.Bounds.Length], new int[domain.Bounds.Length]);
        var (weights, literals) = (new List<double>(), new List<int>());
        for (var row = RowPropagator.ObjectiveRow + 1; row < domain.Rows.Count; row++)
        {
            var (slack, size) = (domain.Rows.Side(row), 0.0);
            weights.Clear();
            literals.Clear();
            foreach (var (literal, weight) in domain.Rows.Terms(row))
            {
                var term = weight * domain.GlobalBounds[literal];
                (slack, size) = (slack - term, size + Math.Abs(term));
                if (!domain.IsBinary(literal >> 1))
                    continue;
                weights.Add(-weight);
                literals.Add(literal);
            }

            slack += MipTolerances.Feasibility + MipTolerances.SumError * size;
            if (weights.Count > 1 && -2 * weights.Min() > slack)
                AddCliquesOfRow(CollectionsMarshal.AsSpan(weights), CollectionsMarshal.AsSpan(literals), slack);
        }
    }

    public int Count => cliques.Count;

    /// <summary>The entries visited so far.</summary>
    public long Work { get; private set; }

    public void Add(int[] clique)
    {
        foreach (var literal in clique)
            (cliquesOf[literal] ??= []).Add(cliques.Count);
        cliques.Add(clique);
    }

    /// <summary>Marks the literals that cannot be true together with this one, and lists them if asked to.</summary>
    public void MarkNeighbors(int literal, List<int>? neighbors = null)
    {
        stamps[literal] = ++stamp;
        foreach (var clique in CollectionsMarshal.AsSpan(cliquesOf[literal]))
        {
            Work += cliques[clique].Length;
            foreach (var other in cliques[clique])
            {
                if (stamps[other] != stamp)
                    neighbors?.Add(other);
                stamps[other] = stamp;
            }
        }

        stamps[literal] = 0;
    }

    /// <summary>Whether the last call of <see cref="MarkNeighbors"/> marked a literal.</summary>
    public bool IsMarked(int literal) => stamps[literal] == stamp;

    /// <summary>
    /// Adds literals to a clique, in the order of their numbers, until none fits or the work is spent.
    /// </summary>
    public void Extend(List<int> clique, long workLimit)
    {
        var candidates = new List<int>();
        MarkNeighbors(clique[0], candidates);
        for (var next = 1; candidates.Count > 0 && Work < workLimit; next++)
        {
            if (next == clique.Count)
                clique.Add(candidates[0]);
            KeepNeighbors(clique[next], candidates);
        }
    }

    private void KeepNeighbors(int literal, List<int> candidates)
    {
        MarkNeighbors(literal);
        Work += candidates.Count;
        candidates.RemoveAll(other => !IsMarked(other) || other == (literal ^ 1));
    }

    /// <summary>A few smaller literals each form a clique with those of the largest that exclude them.</summary>
    private void AddCliquesOfRow(Span<double> negatedWeights, Span<int> literals, double slack)
    {
        const int MostFurtherCliques = 20;
        negatedWeights.Sort(literals);
        var length = 1;
        while (length < literals.Length && -negatedWeights[length - 1] - negatedWeights[length] > slack)
            length++;
        if (length > 1)
            Add(literals[..length].ToArray());
        for (int next = length, head = length - 1; next < Math.Min(literals.Length, length + MostFurtherCliques);
            next++)
        {
            while (head > 0 && !(-negatedWeights[head - 1] - negatedWeights[next] > slack))
                head--;
            if (head > 0)
                Add([.. literals[..head], literals[next]]);
        }
    }
}
