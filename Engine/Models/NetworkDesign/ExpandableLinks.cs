namespace Boxstep;

/// <summary>
/// The links of the design model. At the price yₐ above its first chord, link a earns φₐ(yₐ), and (1 + zₐ) φₐ when
/// expanded. Spending the budget B is then a continuous knapsack, and this side of the Lagrangian is
/// <code>
/// -Σ φₐ - max { Σ zₐ φₐ : Σ costₐ zₐ ≤ B, 0 ≤ z ≤ 1 }   =   max over π ≥ 0 of   Σ min(-φₐ, π costₐ - 2φₐ) - π B
/// </code>
/// The left form is the paper's: one cut from each knapsack. The right one makes the knapsack's dual price π a
/// coordinate, and each link a component with eight cuts in all.
/// </summary>
internal sealed class ExpandableLinks : IArcCosts
{
    /// <summary>π is near the price per length of the most crowded links, so a few times the mean.</summary>
    private const double BudgetPriceScale = 4;

    private readonly NetworkDesignProblem problem;
    private readonly bool splitsByLink;
    private readonly LinkChords[] links;
    private readonly int[] congestible;
    private readonly ContinuousKnapsack knapsack = new();
    private readonly double[] profits;
    private readonly double[] costs;
    private readonly double[] limits;
    private readonly double[] zeros;
    private readonly double[] amounts;
    private readonly int[] owners;
    private readonly double[] expansions;

    /// <summary>The driver sees π per this length, a power of two, or it would take tiny lengths for zeros.</summary>
    private readonly double lengthUnit;
    private double budget;

    public ExpandableLinks(NetworkDesignProblem problem, bool splitsByLink)
    {
        (this.problem, this.splitsByLink) = (problem, splitsByLink);
        links = Array.ConvertAll(problem.Roads.LinkArray, link => new LinkChords(link));
        congestible = [.. Enumerable.Range(0, links.Length).Where(a => links[a].Link.IsCongestible)];
        BaseLengths = Array.ConvertAll(links, link => link.FirstSlope);
        lengthUnit = CostScale.Unit([links.Select(link => link.Link.Length).DefaultIfEmpty().Average()]);
        var items = LinkChords.Finite * congestible.Length;
        (profits, costs, limits, zeros) = (new double[items], new double[items], new double[items], new double[items]);
        (amounts, owners, expansions) = (new double[items], new int[items], new double[links.Length]);
    }

    public double[] BaseLengths { get; }

    public int Dimension => links.Length + (splitsByLink ? 1 : 0);

    public int ComponentCount => splitsByLink ? congestible.Length : 1;

    public Predicate<int> Describe(BoxstepProblem outer)
    {
        var (isChanged, scales, meanLength) = (new bool[links.Length], DelayScales.Of(problem.Roads.LinkArray), 0.0);
        for (var a = 0; a < links.Length; a++)
        {
            if (isChanged[a] = links[a].Link != problem.Roads.LinkArray[a])
                links[a] = new LinkChords(problem.Roads.LinkArray[a]);
            outer.SetBounds(a, 0, links[a].Surcharge(LinkChords.Finite));
            outer.SetScale(a, scales[a]);
            meanLength += links[a].Link.Length / lengthUnit / links.Length;
        }
        var isSame = budget == problem.Budget && !isChanged.Contains(true);
        budget = problem.Budget;
        if (!splitsByLink)
            return _ => isSame;

        outer.SetBounds(links.Length, 0, double.PositiveInfinity);
        outer.SetLinearTerm(links.Length, -budget / lengthUnit);
        outer.SetScale(links.Length, meanLength > 0 ? BudgetPriceScale * scales.Average() / meanLength : 1);
        return component => !isChanged[congestible[component]] && (budget > 0 || isSame);
    }

    public void Prepare(Span<double> point, bool mayImprove)
    {
        if (splitsByLink && !mayImprove)
            return;
        for (var c = 0; c < congestible.Length; c++)
        {
            var a = congestible[c];
            (profits[c], costs[c]) = (links[a].ProfitAt(point[a]), links[a].ExpansionCost);
        }
        var count = congestible.Length;
        var spent = knapsack.Solve(profits.AsSpan(0, count), costs.AsSpan(0, count), budget, amounts.AsSpan(0, count));
        if (splitsByLink)
            point[^1] = spent.Price * lengthUnit;
    }

    public void Report(ReadOnlySpan<double> point, int first, CutWriter cuts)
    {
        var (constant, slope) = (0.0, splitsByLink ? [] : new double[congestible.Length]);
        for (var c = 0; c < congestible.Length; c++)
        {
            var (a, link) = (congestible[c], links[congestible[c]]);
            var chords = link.FilledAt(point[a]);
            var (surcharge, flow) = (link.SurchargeToFill(chords), link.Start(chords));
            if (!splitsByLink)
            {
                constant += (1 + amounts[c]) * surcharge;
                slope[c] = -(1 + amounts[c]) * flow;
                continue;
            }
            cuts.AddCut(first + c, surcharge, [a], [-flow]);

            // Without a budget not even a link of length 1e-17 expands, which only a huge π would show.
            if (point[a] > 0 && (budget > 0 || link.ExpansionCost == 0))
                cuts.AddCut(first + c, 2 * surcharge, [a, links.Length], [-2 * flow, link.ExpansionCost / lengthUnit]);
        }
        if (!splitsByLink)
            cuts.AddCut(first, constant, congestible, slope);
    }

    public double? CostOf(ReadOnlySpan<double> flows)
    {
        var expansion = BestExpansions(flows);
        var time = 0.0;
        for (var a = 0; a < links.Length; a++)
            time += links[a].TimeOf(flows[a], expansion[a]);
        return time;
    }

    /// <summary>
    /// How to spend the budget for given flows: another knapsack. As a link widens, its flow ends on ever lower chords,
    /// and each stretch of z is an item, worth less than the one before.
    /// </summary>
    public ReadOnlySpan<double> BestExpansions(ReadOnlySpan<double> flows)
    {
        var count = 0;
        foreach (var a in congestible)
        {
            var reached = 0.0;
            for (var s = LinkChords.Finite; s > 0 && reached < 1; s--)
            {
                var end = Math.Min(1, flows[a] / links[a].Start(s) - 1);
                if (end <= reached)
                    continue;
                (profits[count], costs[count]) = (links[a].ProfitAt(links[a].Surcharge(s)), links[a].ExpansionCost);
                (limits[count], owners[count++]) = (end - reached, a);
                reached = end;
            }
        }

        knapsack.Solve(
            profits.AsSpan(0, count), costs.AsSpan(0, count), zeros.AsSpan(0, count), limits.AsSpan(0, count), budget,
            amounts.AsSpan(0, count));
        Array.Clear(expansions);
        for (var item = 0; item < count; item++)
            expansions[owners[item]] = Math.Min(1, expansions[owners[item]] + amounts[item]);
        return expansions;
    }
}
