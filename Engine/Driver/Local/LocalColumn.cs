namespace Boxstep;

/// <summary>A column of the local problem: one cut, or the difference of two.</summary>
internal sealed class LocalColumn(Cut cut, Cut? less, Variable variable)
{
    public Cut Cut { get; } = cut;

    /// <summary>The cut that is subtracted.</summary>
    public Cut? Less { get; } = less;

    public Variable Variable { get; } = variable;

    /// <summary>Its place in the list of all columns.</summary>
    public int Position { get; set; }
}
