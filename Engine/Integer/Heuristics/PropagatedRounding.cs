namespace Boxstep;

/// <summary>
/// Fixes the integers one by one near their values in the relaxation, and propagates after each, so that later ones
/// make up for earlier ones. The relaxation then finds the continuous columns (Gamrath and others, 2019).
/// </summary>
internal sealed class PropagatedRounding(NodeState state)
{
    public void Run()
    {
        var point = state.Relaxation.Point();

        // Integers at zero come last, since they are the ones that can still be called on.
        var keys = Array.ConvertAll(state.Integers, j => point[j] == state.Domain.Lower(j)
            ? 2
            : Math.Ceiling(point[j] - MipTolerances.Integrality) - point[j]);
        var order = (int[])state.Integers.Clone();
        Array.Sort(keys, order);
        foreach (var column in order)
        {
            if (!state.Domain.IsFixed(column) && !TryFix(column, point[column]))
                return;
        }

        Complete(state);
    }

    /// <summary>Offers the best solution that has the integers at which the domain has fixed them.</summary>
    public static void Complete(NodeState state)
    {
        if (state.Integers.Length == state.Program.ColumnCount)
            state.Submit(Array.ConvertAll(state.Integers, state.Domain.Lower));
        else if (state.Solve(100 + 2L * state.Program.RowCount) == SolveStatus.Optimal)
            state.Submit(state.Relaxation.Point());
    }

    /// <summary>Tries the whole number on the side that fewer rows object to, and then its neighbour.</summary>
    public bool TryFix(int column, double value)
    {
        var lean = Math.Sign(LockRounding.Locks(state, 2 * column + 1) - LockRounding.Locks(state, 2 * column));
        var (lower, upper) = (state.Domain.Lower(column), state.Domain.Upper(column));
        var first = Math.Clamp(Math.Round(value + lean * (0.5 - MipTolerances.Integrality)), lower, upper);
        var second = first == upper || (first > value && first > lower) ? first - 1 : first + 1;
        return TryFixAt(state.Domain, column, first) || TryFixAt(state.Domain, column, second);
    }

    /// <summary>Opens a level that fixes a column, unless propagation shows that it cannot have that value.</summary>
    public static bool TryFixAt(Domain domain, int column, double value)
    {
        domain.Descend();
        domain.Tighten(BoundChange.AtLeast(column, value));
        domain.Tighten(BoundChange.AtMost(column, value));
        if (domain.Propagate())
            return true;
        domain.Unwind(domain.Level - 1);
        return false;
    }
}
