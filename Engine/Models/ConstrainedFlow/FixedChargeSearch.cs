namespace Boxstep;

/// <summary>
/// The yes-or-no arcs of section 5, as a problem for the branch-and-bound. An undecided arc that can carry u pays
/// its charge f by the unit, at f / u, so every node is a network with resources. A node starts from its parent's
/// point, in a small box. Its flow, with the charges paid in full, is always a solution.
/// </summary>
/// <param name="decomposition">Bounds the nodes.</param>
/// <param name="capacities">The u of each side arc.</param>
/// <param name="options">The driver's.</param>
/// <param name="warmNodes">Whether a node starts where its parent ended.</param>
internal sealed class FixedChargeSearch(
    FlowDecomposition decomposition, double[] capacities, BoxstepOptions options, bool warmNodes)
    : INodeEvaluator<FixedChargeSearch.Choices, FlowMix>
{
    /// <summary>A fork has to solve its network from scratch, which only a long search repays.</summary>
    private const int NodesBeforeFork = 200;

    private readonly SideArcs side = decomposition.Side;
    private PseudoCosts pseudoCosts = new(decomposition.Side.Count);
    private FixedChargeSearch? fork;
    private long nodes;

    internal enum Choice : byte
    {
        Undecided,
        Open,
        Closed,
    }

    /// <summary>The outcome at the root, once it is bounded.</summary>
    public RelaxedFlow? Root { get; private set; }

    /// <summary>The driver's work in both lanes.</summary>
    public BoxstepStatistics Statistics =>
        fork is null ? decomposition.Statistics : decomposition.Statistics.Plus(fork.Statistics);

    /// <summary>The decomposition of the second lane, if there is one.</summary>
    public FlowDecomposition? Second { get; private set; }

    /// <summary>An arc that must carry flow is open, and one that cannot is closed.</summary>
    public Choices FirstNode(RelaxedFlow? start) => new(
        [.. side.Charges.Select((charge, place) => charge == 0 || side.Lowers[place] > 0 ? Choice.Open
            : side.Uppers[place] == 0 ? Choice.Closed
            : Choice.Undecided)],
        start);

    public NodeOutcome<Choices> Evaluate(
        Choices node, Incumbent<FlowMix> incumbent, CancellationToken cancellationToken)
    {
        var callsBefore = decomposition.Statistics.OracleCalls;
        nodes++;
        decomposition.Paid = Impose(node.Arcs);

        // Only by price is the driver's value a bound, at which a node can stop early.
        var cutoff = decomposition is PriceDirection ? incumbent.Cutoff : (double?)null;
        var nodeOptions = options with { Gap = options.Gap / 2, Cutoff = cutoff, OracleCallLimit = null };
        var start = warmNodes ? node.Start : null;
        var outcome = decomposition.Relax(nodeOptions, start, new Deadline(null, cancellationToken));

        // A flow that is no better than the incumbent only guides the branching, and need not be checked.
        if (outcome.Status == SolveStatus.Stalled || Objective(outcome.Flow) < incumbent.Objective)
            outcome = decomposition.Confirm(outcome, nodeOptions);
        Root ??= outcome;
        if (outcome.Flow is { } flow)
            incumbent.Offer(flow, Objective(flow));
        if (node.Step is var (place, distance, parentBound) && double.IsFinite(outcome.Bound))
            pseudoCosts.Learn(place, node.Arcs[place] == Choice.Open, (outcome.Bound - parentBound) / distance);
        return new(outcome.Bound, incumbent.CanPrune(outcome.Bound) ? [] : Split(node, outcome))
        {
            Work = 1 + decomposition.Statistics.OracleCalls - callsBefore,
        };
    }

    public INodeEvaluator<Choices, FlowMix>? Fork()
    {
        if (nodes < NodesBeforeFork)
            return null;
        Second = decomposition.Fork();
        return fork =
            new FixedChargeSearch(Second, capacities, options, warmNodes) { pseudoCosts = pseudoCosts.Fork() };
    }

    public void Synchronize() => pseudoCosts.ShareWith(fork!.pseudoCosts);

    private ChildNode<Choices>[] Split(Choices node, RelaxedFlow outcome)
    {
        if (outcome.Flow is not { } flow)
            return [];
        var (best, merit, opensFirst) = (-1, 0.0, false);
        for (var place = 0; place < side.Count; place++)
        {
            var share = flow.OnSideArcs[place] / capacities[place];
            if (node.Arcs[place] != Choice.Undecided || flow.OnSideArcs[place] <= 0 || share >= 1)
                continue;
            var opening = Distance(place, flow, Choice.Open) * pseudoCosts.Expect(place, opens: true);
            var closing = Distance(place, flow, Choice.Closed) * pseudoCosts.Expect(place, opens: false);
            if (best < 0 || opening * closing > merit)
                (best, merit, opensFirst) = (place, opening * closing, opening < closing);
        }
        return best < 0
            ? []
            : [Child(opensFirst ? Choice.Open : Choice.Closed), Child(opensFirst ? Choice.Closed : Choice.Open)];

        ChildNode<Choices> Child(Choice choice)
        {
            var child =
                new Choices([.. node.Arcs], outcome) { Step = (best, Distance(best, flow, choice), outcome.Bound) };
            child.Arcs[best] = choice;
            return new(child);
        }
    }

    private double Objective(FlowMix? flow) =>
        flow is null ? double.PositiveInfinity : flow.Cost + side.ChargesDue(flow.OnSideArcs);

    /// <summary>The part of an arc's charge that a choice would overturn: what is not yet paid, or what is.</summary>
    private double Distance(int place, FlowMix flow, Choice choice)
    {
        var share = Math.Clamp(flow.OnSideArcs[place] / capacities[place], 1e-6, 1 - 1e-6);
        return side.Charges[place] * (choice == Choice.Open ? 1 - share : share);
    }

    /// <returns>The charges of the open arcs.</returns>
    private double Impose(Choice[] choices)
    {
        var paid = 0.0;
        for (var place = 0; place < side.Count; place++)
        {
            decomposition.Surcharges[place] = choices[place] == Choice.Undecided
                ? side.Charges[place] / capacities[place]
                : 0;
            decomposition.Uppers[place] = choices[place] == Choice.Closed ? 0 : side.Uppers[place];
            paid += choices[place] == Choice.Open ? side.Charges[place] : 0;
        }
        return paid;
    }

    /// <summary>A node of the search: a choice for each side arc, and where to start.</summary>
    internal sealed record Choices(Choice[] Arcs, RelaxedFlow? Start)
    {
        /// <summary>The branching that led here.</summary>
        public (int Place, double Distance, double ParentBound)? Step { get; init; }
    }
}
