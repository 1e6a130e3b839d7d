namespace Boxstep;

/// <summary>
/// A minimum-cost flow problem with side constraints, (6.1) to (6.4) of the paper: flow on some arcs uses up limited
/// resources. An arc may also have a charge, which must be paid if it carries any flow.
/// </summary>
/// <remarks>
/// Numbers are finite and at most 1e100 in size. A call that breaks this rule, or names what does not exist, throws
/// <see cref="ArgumentException"/> and changes nothing.
/// </remarks>
public sealed class ConstrainedFlowProblem
{
    /// <summary>Makes a problem on a network, which is shared and not copied.</summary>
    public ConstrainedFlowProblem(FlowNetwork network)
    {
        ArgumentNullException.ThrowIfNull(network);
        Network = network;
    }

    /// <summary>The nodes and arcs.</summary>
    public FlowNetwork Network { get; }

    /// <summary>The number of resources.</summary>
    public int ResourceCount => Limits.Count;

    /// <summary>The number of arcs that have a charge.</summary>
    public int ChargeCount => Charges.Count;

    internal List<double> Limits { get; private init; } = [];

    /// <summary>For each resource, the amounts other than zero, by arc.</summary>
    internal List<SortedDictionary<int, double>> Uses { get; private init; } = [];

    /// <summary>The charges other than zero, by arc.</summary>
    internal SortedDictionary<int, double> Charges { get; private init; } = [];

    /// <summary>Adds a resource whose total use may not exceed the limit.</summary>
    public FlowResource AddResource(double limit)
    {
        FlowNetwork.Check(limit);
        Limits.Add(limit);
        Uses.Add([]);
        return new FlowResource(ResourceCount - 1);
    }

    /// <summary>The most that may be used of a resource.</summary>
    public double GetLimit(FlowResource resource) => Limits[IndexOf(resource)];

    /// <summary>How much of a resource each unit of flow on an arc uses.</summary>
    public double GetUse(FlowResource resource, Arc arc) =>
        Uses[IndexOf(resource)].GetValueOrDefault(Network.IndexOf(arc));

    /// <summary>What must be paid if an arc carries any flow.</summary>
    public double GetCharge(Arc arc) => Charges.GetValueOrDefault(Network.IndexOf(arc));

    /// <summary>Changes the limit of a resource.</summary>
    public void SetLimit(FlowResource resource, double limit)
    {
        FlowNetwork.Check(limit);
        Limits[IndexOf(resource)] = limit;
    }

    /// <summary>Sets how much of a resource each unit of flow on an arc uses. A negative amount yields some.</summary>
    public void SetUse(FlowResource resource, Arc arc, double amount)
    {
        FlowNetwork.Check(amount);
        Set(Uses[IndexOf(resource)], arc, amount);
    }

    /// <summary>
    /// Sets what must be paid if an arc carries any flow. It may not be negative, and zero removes it.
    /// </summary>
    public void SetCharge(Arc arc, double charge)
    {
        FlowNetwork.Check(charge);
        ArgumentOutOfRangeException.ThrowIfLessThan(charge, 0);
        Set(Charges, arc, charge);
    }

    /// <summary>Makes a copy that shares nothing with this problem. The same handles serve both.</summary>
    public ConstrainedFlowProblem Clone() => new(Network.Clone())
    {
        Limits = [.. Limits],
        Uses = [.. Uses.Select(uses => new SortedDictionary<int, double>(uses))],
        Charges = new(Charges),
    };

    /// <summary>
    /// The whole problem as one program. Its variables are the flows, in order, and then a binary for each arc that has
    /// a charge. Its constraints are those of the nodes, of the resources and of the charges.
    /// </summary>
    /// <exception cref="InvalidOperationException">An arc with a charge has no finite capacity.</exception>
    public LinearProgram ToLinearProgram() => WholeFlowProgram.Of(this);

    private void Set(SortedDictionary<int, double> values, Arc arc, double value)
    {
        if (value == 0)
            values.Remove(Network.IndexOf(arc));
        else
            values[Network.IndexOf(arc)] = value;
    }

    private int IndexOf(FlowResource resource) => (uint)resource.Index < (uint)ResourceCount
        ? resource.Index
        : throw new ArgumentOutOfRangeException(nameof(resource), resource.Index, "The problem has no such resource.");
}
