namespace Boxstep;

/// <summary>
/// The statement that a literal is at least a value. Literal 2j is the column xⱼ, and literal 2j + 1 is −xⱼ, so an
/// upper bound is a lower bound on the opposite literal, and one piece of code serves both.
/// </summary>
internal readonly record struct BoundChange(int Literal, double Value)
{
    public int Column => Literal >> 1;

    public bool IsUpper => (Literal & 1) != 0;

    /// <summary>For an integer column, the statement that holds exactly when this one does not.</summary>
    public BoundChange Negation => new(Literal ^ 1, 1 - Value);

    public static BoundChange AtLeast(int column, double value) => new(2 * column, value);

    public static BoundChange AtMost(int column, double value) => new(2 * column + 1, -value);

    /// <summary>The literal whose positive multiple is a coefficient times a column.</summary>
    public static int LiteralOf(int column, double coefficient) => 2 * column + Branchless.SignBit(coefficient);

    /// <summary>The statement that a literal of a binary column is at the higher of its two values.</summary>
    public static BoundChange True(int literal) => new(literal, 1 - (literal & 1));
}
