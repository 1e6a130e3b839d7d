namespace Boxstep;

/// <summary>
/// Reads a minimum-cost flow problem in the DIMACS format, with whole or real numbers, and with three more kinds of
/// line: <c>r RESOURCE LIMIT</c>, <c>u RESOURCE ARC AMOUNT</c> and <c>f ARC CHARGE</c>.
/// </summary>
public static class DimacsFile
{
    /// <summary>Reads a file. Its nodes, arcs and resources, numbered from 1, get the indices from 0.</summary>
    /// <exception cref="InputFormatException">The file is not valid.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ConstrainedFlowProblem Read(TextSource source)
    {
        using var text = new TextScanner(source);
        return new Parser(text).Read();
    }

    private sealed class Parser(TextScanner text)
    {
        private readonly List<(int Tail, int Head, double Lower, double Upper, double Cost)> arcs = [];
        private readonly Dictionary<int, double> supplies = [], charges = [];
        private readonly Dictionary<int, (double Limit, int Line)> limits = [];
        private readonly Dictionary<(int Resource, int Arc), (double Amount, int Line)> uses = [];
        private int nodeCount, arcCount, headerLine;

        public ConstrainedFlowProblem Read()
        {
            while (text.NextLine())
            {
                var word = text.Word("a line's letter");
                var kind = char.ToLowerInvariant(word[0]);
                if (kind == 'c')
                    continue;
                if (word.Length > 1 || kind is not ('p' or 'n' or 'a' or 'r' or 'u' or 'f'))
                    throw text.Error($"a line must start with c, p, n, a, r, u or f, not {TextScanner.Quote(word)}");
                if ((kind == 'p') != (headerLine == 0))
                    throw text.Error(kind == 'p' ? "a second 'p' line" : "the line 'p min NODES ARCS' must come first");
                ReadLine(kind);
                text.ExpectEndOfLine();
            }
            if (headerLine == 0)
                throw text.Error("the file has no line 'p min NODES ARCS'", 0);
            if (arcs.Count < arcCount)
                throw text.Error($"the header promises {arcCount} arcs, but the file has {arcs.Count}", headerLine);
            text.CheckClaim(nodeCount, "nodes", headerLine);
            return WithSideConstraints(BuildNetwork());
        }

        private void ReadLine(char kind)
        {
            switch (kind)
            {
                case 'a':
                    ReadArc();
                    break;
                case 'p':
                    if (text.Word("the kind of problem") is var problem && !TextScanner.Is(problem, "min"))
                        throw text.Error($"only 'min' problems can be read, not {TextScanner.Quote(problem)}");
                    (nodeCount, arcCount) = (text.Count("the number of nodes"), text.Count("the number of arcs"));
                    headerLine = text.LineNumber;
                    break;
                case 'n':
                    if (!supplies.TryAdd(text.Index("the node", nodeCount), Number("the supply")))
                        throw text.Error("this node has a supply already");
                    break;
                case 'r':
                    if (!limits.TryAdd(Resource(), (Number("the limit"), text.LineNumber)))
                        throw text.Error("this resource has a limit already");
                    break;
                case 'u':
                    if (!uses.TryAdd((Resource(), ArcIndex()), (Number("the amount"), text.LineNumber)))
                        throw text.Error("this arc has an amount of this resource already");
                    break;
                case 'f':
                    var (arc, charge) = (ArcIndex(), Number("the charge"));
                    if (charge < 0 || !charges.TryAdd(arc, charge))
                        throw text.Error(charge < 0 ? "a charge cannot be negative" : "this arc has a charge already");
                    break;
            }
        }

        private void ReadArc()
        {
            if (arcs.Count == arcCount)
                throw text.Error($"the header promises only {arcCount} arcs");
            var (tail, head) = (text.Index("the arc's tail", nodeCount), text.Index("the arc's head", nodeCount));
            var (lower, upper) = (Number("the lower bound"), text.NumberOrInfinity("the capacity"));
            if (upper < lower)
                throw text.Error("the capacity is below the lower bound; write 'inf' for an arc without one");
            if (upper > FlowNetwork.Largest)
                upper = double.PositiveInfinity;
            arcs.Add((tail, head, lower, upper, Number("the cost")));
        }

        private FlowNetwork BuildNetwork()
        {
            var network = new FlowNetwork(nodeCount, arcCount);
            foreach (var (node, supply) in supplies)
                network.SetSupply(new Node(node), supply);
            foreach (var (tail, head, lower, upper, cost) in arcs)
                network.AddArc(new Node(tail), new Node(head), cost, lower, upper);
            return network;
        }

        private ConstrainedFlowProblem WithSideConstraints(FlowNetwork network)
        {
            var problem = new ConstrainedFlowProblem(network);
            foreach (var (resource, (limit, line)) in limits.OrderBy(entry => entry.Key))
            {
                if (problem.AddResource(limit).Index != resource)
                    throw text.Error($"resources count from 1, and {problem.ResourceCount} has no 'r' line", line);
            }
            foreach (var ((resource, arc), (amount, line)) in uses)
            {
                if (resource >= problem.ResourceCount)
                    throw text.Error($"resource {resource + 1} has no 'r' line to give its limit", line);
                problem.SetUse(new FlowResource(resource), new Arc(arc), amount);
            }
            foreach (var (arc, charge) in charges)
                problem.SetCharge(new Arc(arc), charge);
            return problem;
        }

        private int Resource() => text.Index("the resource", InputLimits.Count);

        private int ArcIndex() => text.Index("the arc", arcCount);

        private double Number(string what) => text.Number(what) is var value && Math.Abs(value) <= FlowNetwork.Largest
            ? value
            : throw text.Error($"{what} must be at most 1e100 in size");
    }
}
