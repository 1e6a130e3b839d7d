using System.Runtime.InteropServices;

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

    /// <summary>Scales the cuts' weights to a sum. If none has weight, it goes to the first choice.</summary>
    /// <returns>The heaviest cut, which at a tie is the first choice.</returns>
    public HeldCut ScaleWeights(double sum, HeldCut firstChoice)
    {
        var (heaviest, total) = (firstChoice, 0.0);
        foreach (var held in CollectionsMarshal.AsSpan(Cuts))
            (heaviest, total) = (held.Weight > heaviest.Weight ? held : heaviest, total + held.Weight);
        if (total == 0)
            heaviest.Weight = total = 1;
        foreach (var held in CollectionsMarshal.AsSpan(Cuts))
            held.Weight *= sum / total;
        return heaviest;
    }
}
