namespace Boxstep;

/// <summary>The two layouts of an MPS file.</summary>
public enum MpsLayout
{
    /// <summary>Fields of any length. Numbers keep every digit, and a space in a name becomes an underscore.</summary>
    Free,

    /// <summary>The original columns, for old software. Names are cut to 8 characters and numbers to 12.</summary>
    Fixed,
}
