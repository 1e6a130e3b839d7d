namespace Boxstep.Tests;

/// <summary>Costs a little above those that random dual values put on the rows, so that a minimum exists.</summary>
internal sealed class PricedCosts(Random random)
{
    private readonly List<(Variable Variable, double Cost)> terms = [];

    /// <summary>Prices a row. Its dual has the given sign; that of an equation may have any.</summary>
    public void Add(Variable[] variables, double[] entries, int? sign)
    {
        var dual = random.NextDouble() * Math.Pow(10, random.Next(5)) * (sign ?? random.Next(-1, 2));
        terms.AddRange(variables.Zip(entries, (variable, entry) => (variable, dual * entry)));
    }

    public void Apply(LinearProgram program)
    {
        var costs = terms.ToLookup(term => term.Variable, term => term.Cost);
        foreach (var x in program.Variables)
            program.SetCost(x, costs[x].Sum() + 1e-6 * costs[x].Sum(Math.Abs) + random.Next(2) * random.NextDouble());
    }
}
