namespace Boxstep;

/// <summary>
/// The network design model of section 4: spend a budget on expanding links, and route the trips, so that the total
/// travel time is least. A link's x t(x) is replaced by its chords between x / capacity = 0, 0.5, 1, 1.5, 2 and 3, the
/// last without end. Expanding a link by z in [0, 1] widens the others by 1 + z, and costs z × length × capacity.
/// </summary>
public sealed class NetworkDesignProblem
{
    /// <param name="roads">The roads and trips, whose later edits count.</param>
    /// <param name="budgetShare">The first <see cref="BudgetShare"/>.</param>
    public NetworkDesignProblem(RoadNetwork roads, double budgetShare)
    {
        ArgumentNullException.ThrowIfNull(roads);
        (Roads, BudgetShare) = (roads, budgetShare);
    }

    /// <summary>The roads and trips.</summary>
    public RoadNetwork Roads { get; }

    /// <summary>The budget, as a share of what it costs to expand every link in full.</summary>
    public double BudgetShare { get; set => field = Commodity.Amount(value, nameof(BudgetShare)); }

    internal double Budget => BudgetShare * Roads.LinkArray.Sum(link => link.Length * link.Capacity);

    /// <summary>The whole problem as one linear program.</summary>
    public LinearProgram ToLinearProgram()
    {
        var program = new LinearProgram { Name = "design" };
        var budget = program.AddConstraint(double.NegativeInfinity, Budget, "budget");
        var loads = new Constraint[Roads.Links.Count];
        for (var a = 0; a < loads.Length; a++)
        {
            var link = new LinkChords(Roads.Links[a]);
            loads[a] = program.AddConstraint(double.NegativeInfinity, 0, $"load_{a + 1}");
            var expansion = program.AddVariable(0, 0, 1, [budget], [link.ExpansionCost], $"expand_{a + 1}");
            for (var s = 0; s <= LinkChords.Finite; s++)
            {
                var name = $"{a + 1}_{s + 1}";
                var flow = program.AddVariable(
                    link.FirstSlope + link.Surcharge(s), 0, double.PositiveInfinity, [loads[a]], [-1], $"chord_{name}");
                if (s == LinkChords.Finite)
                    continue;
                var width = link.Start(s + 1) - link.Start(s);
                program.AddConstraint(double.NegativeInfinity, width, [flow, expansion], [1, -width], $"width_{name}");
            }
        }
        RoutingProgram.AddFlows(program, Roads.Graph, Roads.Trips, loads, _ => 0, Roads.NodeNumbers);
        return program;
    }
}
