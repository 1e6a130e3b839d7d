namespace Boxstep;

/// <summary>A column of the local problem: one cut, or the difference of two.</summary>
internal sealed class LocalColumn(Cut cut, Cut? less, Variable variable, double unit)
{
    public Cut Cut { get; } = cut;

    /// <summary>The cut that is subtracted.</summary>
    public Cut? Less { get; } = less;

    public Variable Variable { get; } = variable;

    /// <summary>The weight that 1 of the variable stands for. It is less than 1 for a very steep cut.</summary>
    public double Unit { get; } = unit;

    /// <summary>Its place in the list of all columns.</summary>
    public int Position { get; set; }
}
