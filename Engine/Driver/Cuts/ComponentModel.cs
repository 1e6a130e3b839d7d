namespace Boxstep;

/// <summary>The cuts of one component. Their minimum is the outer approximation of it.</summary>
internal sealed class ComponentModel
{
    /// <summary>Oldest first.</summary>
    public List<HeldCut> Cuts { get; } = new(2);

    /// <summary>The cut that is tightest at the best point, which is never dropped.</summary>
    public HeldCut? Support { get; set; }

    /// <summary>The component's value at the best point.</summary>
    public double BestValue { get; set; }

    /// <summary>The cut that is tightest at the last point evaluated.</summary>
    public HeldCut? Tightest { get; set; }

    /// <summary>In the proximal problem, the cut that takes up the changes of the others' weights.</summary>
    public HeldCut? Key { get; set; }

    /// <summary>The rate at which the key's weight changes in the present step.</summary>
    public double KeyChange { get; set; }

    /// <summary>Whether cuts came or went since the local problem was last brought up to date.</summary>
    public bool HasChanged { get; set; }
}
