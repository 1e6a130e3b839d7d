using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// The rows on y and the explicit components, as the proximal problem sees them. A term whose amount has only bounds is
/// a cut with that amount as its weight. A program with rows of its own is a component, whose cuts are its solutions.
/// </summary>
internal sealed class ExplicitCuts
{
    /// <summary>A program's solution is new if it lowers the model by this share of the terms.</summary>
    private const double LeastDepth = 1e-12;

    private readonly BoxstepProblem problem;
    private readonly List<(ExplicitPart Part, ComponentModel Model)> programs = [];
    private readonly List<WeightedCut> amounts = [];

    public ExplicitCuts(BoxstepProblem problem)
    {
        this.problem = problem;
        foreach (var part in problem.Parts)
        {
            Constant += part.Constant;
            if (part.Restrictions.Length > 0)
                programs.Add((part, new ComponentModel()));
            foreach (var (cut, lower, upper) in part.Restrictions.Length == 0 ? part.Terms : [])
                Terms.Add((new HeldCut(cut) { Weight = Math.Clamp(0, lower, upper) }, lower, upper));
        }

        Programs = [.. programs.Select(program => program.Model)];
    }

    public double Constant { get; }

    public List<(HeldCut Held, double Lower, double Upper)> Terms { get; } = [];

    public ComponentModel[] Programs { get; }

    /// <summary>Drops the solutions that have no weight, and adds those at the centre.</summary>
    /// <returns>False if a program is left without a solution.</returns>
    public bool TryPrepare(double[] center)
    {
        foreach (var model in Programs)
            model.Cuts.RemoveAll(held => held.Weight == 0 && !held.IsActive && held != model.Key);
        AddCutsAt(center);
        return Array.TrueForAll(Programs, model => model.Cuts.Count > 0);
    }

    /// <summary>Solves the programs at a point, and adds the solutions that are new.</summary>
    /// <returns>False if one is unbounded there, so that the point lies outside Y.</returns>
    public bool AddCutsAt(double[] point)
    {
        foreach (var (part, model) in programs)
        {
            if (part.CutAt(point) is not { } cut)
                return false;
            var depth = cut.Function.ValueAt(point) + LeastDepth * cut.Function.MagnitudeAt(point);
            if (model.Cuts.TrueForAll(held => held.Cut.Function.ValueAt(point) > depth))
                model.Cuts.Add(new HeldCut(cut));
        }

        return true;
    }

    /// <summary>Every term of the explicit parts with its amount, in order. The next call overwrites them.</summary>
    public ReadOnlySpan<WeightedCut> Amounts()
    {
        amounts.Clear();
        var (term, program) = (0, 0);
        foreach (var part in problem.Parts)
        {
            var solutions = part.Restrictions.Length > 0 ? Programs[program++].Cuts : null;
            for (var j = 0; j < part.Terms.Length; j++)
                amounts.Add(new(part.Terms[j].Cut, solutions is null ? Terms[term++].Held.Weight : Mix(solutions, j)));
        }

        return CollectionsMarshal.AsSpan(amounts);
    }

    private static double Mix(List<HeldCut> solutions, int term) =>
        solutions.Sum(held => held.Weight * ((double[])held.Cut.Solution!)[term]);
}
