namespace Boxstep.Tests;

/// <summary>Branch-and-cut against exact enumeration, on the numbers that users write.</summary>
public class UserMipProperties
{
    [SeededProperty(MaxTest = 1)]
    public void Set_ups_with_huge_links_and_penalties_are_solved_right(Seed seed) => TraitCases.Try(seed, 700, Check);

    /// <returns>
    /// Whether it stalled, or saved a set-up by a shortage that is within the tolerance of a row and itself worth less
    /// than the gap.
    /// </returns>
    private static bool Check(Random random, Trait trait)
    {
        var model = new UserModel(random, trait, hasStages: random.Next(4) == 0);
        var (program, meant, choices) = (model.Whole(), model.Whole(hasResidue: false), random.Next());
        AddSetUps(program, new Random(choices), model.Currency);
        AddSetUps(meant, new Random(choices), model.Currency);
        var result = new MipSolver(program).Solve();
        if (result.Status == SolveStatus.Stalled)
            return true;
        if (result.HasSolution)
            MipChecks.AssertSolution(program, result);

        var (status, optimum) = MipChecks.Enumerate(meant);
        var value = result.Status == SolveStatus.Optimal ? result.Objective : double.NaN;
        var saving = (program.Sense == Sense.Minimize ? 1 : -1) * (optimum - value);
        if (saving > 2e-6 * Math.Abs(optimum) && Shortage(program, result) is > 1e-12 and var shortage
            && shortage * program.Variables.Max(x => Math.Abs(program.GetCost(x))) <= 1e-6 * Math.Abs(value))
        {
            return true;
        }

        model.AssertSolvedBy(result.Status, value, (status, optimum), () => MipChecks.Enumerate(program), gap: 2e-6);
        return false;
    }

    private static double Shortage(LinearProgram program, MipResult result) => program.Constraints.Max(row =>
        Math.Max(program.GetLower(row) - result.Activity(row), result.Activity(row) - program.GetUpper(row)));

    /// <summary>Lets a few variables be used only after a set-up, by a link that may be huge.</summary>
    private static void AddSetUps(LinearProgram program, Random random, double currency)
    {
        Variable[] x = [.. program.Variables];
        random.Shuffle(x);
        foreach (var variable in x.Take(3))
        {
            var cost = (program.Sense == Sense.Minimize ? 1 : -1) * currency * random.Next(1, 20_000) / 100;
            program.AddConstraint(variable <= Math.Pow(10, random.Next(5, 10)) * program.AddBinary(cost));
        }
    }
}
