namespace Boxstep;

/// <summary>A lasting copy of the solution of (3.6) that proves a bound, or of the ray that proves Y empty.</summary>
internal sealed class Multipliers
{
    private readonly BoxstepProblem problem;
    private readonly double sign;
    private readonly double[][] amounts;

    /// <param name="problem">The problem as it was solved.</param>
    /// <param name="sign">+1 if v was maximised, otherwise -1.</param>
    /// <param name="cuts">The oracle's cuts.</param>
    /// <param name="terms">Every term of the explicit parts, in order; or none, if they have no weight.</param>
    public Multipliers(
        BoxstepProblem problem, double sign, ReadOnlySpan<WeightedCut> cuts, ReadOnlySpan<WeightedCut> terms)
    {
        this.problem = problem;
        this.sign = sign;
        Cuts = cuts.ToArray();
        amounts = new double[problem.Parts.Count][];
        for (int p = 0, next = 0; p < amounts.Length; p++)
        {
            amounts[p] = new double[problem.Parts[p].Terms.Length];
            for (var j = 0; j < amounts[p].Length && !terms.IsEmpty; j++)
                amounts[p][j] = terms[next++].Weight;
        }
    }

    public WeightedCut[] Cuts { get; }

    /// <summary>The weighted sum of the cuts and the explicit parts, for sign × v.</summary>
    public AggregateCut Sum(CoordinateScales scales, double valueScale)
    {
        var sum = new AggregateCut(problem, scales, Precision.Ordinary) { ValueScale = valueScale };
        sum.Reset(sign, problem.Parts.Sum(part => part.Constant));
        sum.Add(Cuts, mayCancel: true);
        foreach (var (part, weights) in problem.Parts.Zip(amounts))
            sum.Add([.. part.Terms.Select((term, j) => new WeightedCut(term.Cut, weights[j]))]);
        return sum;
    }

    public double DualOf(BoxstepRow row)
    {
        var sides = AmountsOf(row.Problem, row.Index, nameof(row));
        return sign * (sides[1] - sides[0]);
    }

    public double[] ValuesOf(ExplicitComponent component) =>
        AmountsOf(component.Problem, component.Index, nameof(component));

    private double[] AmountsOf(BoxstepProblem? owner, int part, string name) =>
        owner == problem && part < amounts.Length
            ? amounts[part]
            : throw new ArgumentException($"The {name} was not part of this solve.", name);
}
