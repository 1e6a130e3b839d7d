namespace Boxstep;

/// <summary>Reads the DIMACS problems <c>min</c>, <c>max</c> and <c>asn</c>, as the header says.</summary>
internal sealed class DimacsReader(TextScanner text)
{
    private readonly List<(int Tail, int Head, double Lower, double Upper, double Cost)> arcs = [];
    private readonly Dictionary<int, double> supplies = [], charges = [];
    private readonly Dictionary<int, (double Limit, int Line)> limits = [];
    private readonly Dictionary<(int Resource, int Arc), (double Amount, int Line)> uses = [];
    private int nodeCount, arcCount, headerLine;
    private int? source, sink;
    private Kind problemKind;

    private enum Kind
    {
        Min,
        Max,
        Asn,
    }

    /// <summary>The ends of a maximum flow, once the file is read; null for the other problems.</summary>
    public (Node Source, Node Sink)? Terminals { get; private set; }

    public InputFormatException HeaderError(string cause) => text.Error(cause, headerLine);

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
            if (problemKind != Kind.Min && kind is ('r' or 'u' or 'f'))
                throw text.Error("only a 'min' problem may have r, u and f lines");
            ReadLine(kind);
            text.ExpectEndOfLine();
        }
        if (headerLine == 0)
            throw text.Error("the file has no line 'p min NODES ARCS'", 0);
        if (arcs.Count < arcCount)
            throw text.Error($"the header promises {arcCount} arcs, but the file has {arcs.Count}", headerLine);
        text.CheckClaim(nodeCount, "nodes", headerLine);
        if (problemKind == Kind.Max)
            Terminals = (new Node(source ?? throw Lacks("source", 's')), new Node(sink ?? throw Lacks("sink", 't')));
        var network = BuildNetwork();
        if (problemKind == Kind.Asn)
            AddTasks(network);
        return WithSideConstraints(network);

        InputFormatException Lacks(string what, char letter) =>
            HeaderError($"no line 'n NODE {letter}' names a {what}");
    }

    private void ReadLine(char kind)
    {
        switch (kind)
        {
            case 'a':
                ReadArc();
                break;
            case 'p':
                problemKind = ReadKind();
                (nodeCount, arcCount) = (text.Count("the number of nodes"), text.Count("the number of arcs"));
                headerLine = text.LineNumber;
                break;
            case 'n' when problemKind == Kind.Max:
                ReadTerminal();
                break;
            case 'n' when problemKind == Kind.Asn:
                if (arcs.Count > 0 || !supplies.TryAdd(text.Index("the node", nodeCount), 1))
                    throw text.Error(arcs.Count > 0 ? "'n' lines must precede the arcs" : "the node is listed twice");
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

    private Kind ReadKind() => text.Word("the kind of problem") switch
    {
        var word when TextScanner.Is(word, "min") => Kind.Min,
        var word when TextScanner.Is(word, "max") => Kind.Max,
        var word when TextScanner.Is(word, "asn") => Kind.Asn,
        var word => throw text.Error($"the problem must be 'min', 'max' or 'asn', not {TextScanner.Quote(word)}"),
    };

    private void ReadTerminal()
    {
        var node = text.Index("the node", nodeCount);
        var word = text.Word("'s' or 't'");
        var isSource = TextScanner.Is(word, "s");
        if (!isSource && !TextScanner.Is(word, "t"))
            throw text.Error($"a node is marked 's' for the source or 't' for the sink, not {TextScanner.Quote(word)}");
        if ((isSource ? source : sink) is not null)
            throw text.Error(isSource ? "a second source" : "a second sink");
        (isSource ? ref source : ref sink) = node;
        if (source == sink)
            throw text.Error("the source and the sink must be different nodes");
    }

    private void ReadArc()
    {
        if (arcs.Count == arcCount)
            throw text.Error($"the header promises only {arcCount} arcs");
        var (tail, head) = (text.Index("the arc's tail", nodeCount), text.Index("the arc's head", nodeCount));
        if (problemKind == Kind.Asn && (!supplies.ContainsKey(tail) || supplies.ContainsKey(head)))
            throw text.Error("an arc must lead from a node that has an 'n' line to one that has none");
        var lower = problemKind == Kind.Min ? Number("the lower bound") : 0;
        var upper = problemKind == Kind.Asn ? double.PositiveInfinity : text.NumberOrInfinity("the capacity");
        if (upper < lower)
        {
            var fault = problemKind == Kind.Min ? "below the lower bound" : "negative";
            throw text.Error($"the capacity is {fault}; write 'inf' for an arc without one");
        }

        if (upper > FlowNetwork.Largest)
            upper = double.PositiveInfinity;
        arcs.Add((tail, head, lower, upper, problemKind == Kind.Max ? 0 : Number("the cost")));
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

    /// <summary>Each node of the smaller side gets one partner, and each of the larger side at most one.</summary>
    private void AddTasks(FlowNetwork network)
    {
        var spareWorkers = supplies.Count - (nodeCount - supplies.Count);
        for (var index = 0; index < nodeCount; index++)
        {
            var (node, isWorker) = (new Node(index), supplies.ContainsKey(index));
            var isOptional = isWorker ? spareWorkers > 0 : spareWorkers < 0;
            network.SetSupply(node, isOptional ? 0 : isWorker ? 1 : -1);
            if (isOptional)
                _ = isWorker ? network.AddInflow(node, upper: 1) : network.AddOutflow(node, upper: 1);
        }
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
