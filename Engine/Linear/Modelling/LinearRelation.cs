namespace Boxstep;

/// <summary>
/// An expression between two bounds, such as <c>2 * x + y &lt;= 4</c>, ready for
/// <see cref="LinearProgram.AddConstraint(LinearRelation, string?)"/>. Variables are gathered on the left and
/// constants on the right, which fixes the sign of the constraint's dual value.
/// </summary>
public readonly struct LinearRelation
{
    internal LinearRelation(double lower, LinearExpression body, double upper) =>
        (Lower, Body, Upper) = (lower, body, upper);

    internal double Lower { get; }

    internal LinearExpression Body { get; }

    internal double Upper { get; }

    /// <summary>The relation as it would enter a program, such as "2 x + y &lt;= 4".</summary>
    public override string ToString() =>
        ProgramText.Between(Lower - Body.Constant, ProgramText.Sum(Body.Terms()), Upper - Body.Constant);
}
