namespace Boxstep;

/// <summary>
/// Makes a solution of the user's start, or of the incumbent from before an edit. Its integers are fixed one by one,
/// except those that propagation shows to clash with the earlier ones, and a short search finds the rest. If that
/// fails, only the integers that are off their lower bounds are kept.
/// </summary>
internal static class StartCompletion
{
    private const int NodeLimit = 500;

    /// <returns>The pivots that it took.</returns>
    public static long Run(
        IntegerProgram program, double[] start, MipSettings settings, SolutionVerifier verifier,
        Incumbent<double[]> incumbent, CancellationToken token)
    {
        if (!Array.Exists(start, double.IsNaN) && TryOffer([.. start]))
            return 0;
        var given = Array.FindAll(program.Integers(), j => !double.IsNaN(start[j]));
        var raised = Array.FindAll(given, j => Math.Round(start[j]) > program.Lower[j]);
        var (all, total) = (raised.Concat(given).Distinct().ToArray(), 0L);
        foreach (var columns in raised.Length == all.Length ? [all] : new[] { all, raised })
        {
            var (result, pivots) = MipSearch.RunAuxiliary(
                Fix(program, start, columns), settings.ForAuxiliary(), incumbent.Cost, NodeLimit, token);
            total += pivots;
            if (result.HasSolution && result.Solution.Length > 0 && TryOffer(result.Solution))
                break;
        }

        return total;

        bool TryOffer(double[] values) => verifier.Verify(values, completes: true, token) == SolveStatus.Optimal
            && (incumbent.Offer(values, program.CostOf(values)) || true);
    }

    private static IntegerProgram Fix(IntegerProgram program, double[] start, int[] columns)
    {
        var (domain, copy) = (new Domain(program), program.Copy([]));
        if (!domain.Propagate())
            return copy;
        foreach (var column in columns)
        {
            if (Math.Round(start[column]) is var value && PropagatedRounding.TryFixAt(domain, column, value))
                copy.Lower[column] = copy.Upper[column] = value;
        }

        return copy;
    }
}
