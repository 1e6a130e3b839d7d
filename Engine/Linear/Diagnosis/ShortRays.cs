namespace Boxstep;

/// <summary>
/// Seeks a Farkas ray with few rows. The ray at which a solve happens to end often carries hundreds of rows that add
/// little to its shortfall. When all rows are loosened alike, only rays with a larger shortfall for their weight stay
/// proofs, and those tend to be short. This is Dinkelbach's method (1967) for the best ratio, by warm solves.
/// </summary>
internal static class ShortRays
{
    private const int MostRounds = 24;

    /// <summary>
    /// The rows are loosened by these multiples of the best ratio: the next, once one makes them feasible.
    /// </summary>
    private static readonly double[] Steps = [2, 1.2, 1.02];

    /// <summary>The rows of each ray that was met, the shortest list first.</summary>
    /// <param name="solver">On a program without costs, whose rows this loosens.</param>
    /// <param name="first">A result that proves the program infeasible.</param>
    /// <param name="limits">The program's bounds.</param>
    /// <param name="work">Counts the solves.</param>
    public static IEnumerable<List<ProgramLimit>> Find(
        SimplexSolver solver, SimplexResult first, List<ProgramLimit> limits, DiagnosisWork work)
    {
        var (program, supports) = (solver.Program, new List<List<ProgramLimit>>());
        solver.Options = solver.Options with { PivotLimit = 1000 + program.Constraints.Count };
        var (ratio, step) = (Note(first), 0);
        for (var round = 0; round < MostRounds && step < Steps.Length && IsWorthLoosening(); round++)
        {
            foreach (var limit in limits.TakeWhile(IsOfRow))
                limit.MoveTo(program, limit.Value + limit.Sign * Steps[step] * ratio * SizeOf(limit));
            var result = work.Solve(solver);
            if (result.Status == SolveStatus.Infeasible && Note(result) is var better && better > ratio)
                ratio = better;
            else
                step++;
        }

        return supports.Select(support => support.FindAll(IsOfRow)).OrderBy(rows => rows.Count);

        bool IsWorthLoosening() => ratio is > 0 and < 1e20 && supports[^1].Count(IsOfRow) > 1 && !work.IsStopped;

        double SizeOf(ProgramLimit limit) =>
            Math.Min(1e100, VectorKernels.MaxMagnitude(program.Matrix.Row(limit.Constraint!.Value.Slot).Values));

        double Note(SimplexResult infeasible)
        {
            var ray = new RaySupport(program, infeasible);
            supports.Add(limits.FindAll(ray.Uses));
            var weight = supports[^1].Where(IsOfRow).Sum(row => ray.WeightOf(row) * SizeOf(row));
            return ray.Shortfall(supports[^1]) / weight;
        }
    }

    private static bool IsOfRow(ProgramLimit limit) => limit.Constraint is not null;
}
