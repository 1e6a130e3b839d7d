using System.Diagnostics;
using System.Numerics;

namespace Boxstep;

/// <summary>
/// A handle to one variable (column) of a <see cref="LinearProgram"/>. It stays valid until that variable is removed,
/// and serves the program's clones too.
/// Arithmetic on it gives a <see cref="LinearExpression"/>; <c>==</c> between two variables compares the handles.
/// </summary>
[DebuggerDisplay("{Definition,nq}")]
public readonly record struct Variable : IAdditionOperators<Variable, LinearExpression, LinearExpression>
{
    internal Variable(HandleLabel label, int slot, int generation) =>
        (Label, Slot, Generation) = (label, slot, generation);

    internal HandleLabel? Label { get; }

    internal string? Name => Label?.Name;

    /// <summary>Its place in the program's arrays. The slot of a removed variable is used again.</summary>
    internal int Slot { get; }

    /// <summary>Tells apart the variables that have held the same slot.</summary>
    internal int Generation { get; }

    /// <summary>For the debugger: what it is in the program that was not made by cloning.</summary>
    internal string Definition =>
        Label?.Family.Original is { } program && program.Contains(this) ? program.Describe(this) : ToString();

    /// <summary>
    /// The variable's name. Unnamed ones are x1, x2 and so on, which is as in written files unless some were removed.
    /// </summary>
    public override string ToString() => Name ?? $"x{Slot + 1}";

    /// <summary>The relation lower ≤ this ≤ upper.</summary>
    public LinearRelation Between(double lower, double upper) => new(lower, this, upper);

    /// <summary>The negated variable.</summary>
    public static LinearExpression operator -(Variable variable) => -1 * variable;

    /// <summary>A multiple of a variable.</summary>
    public static LinearExpression operator *(double factor, Variable variable) => factor * (LinearExpression)variable;

    /// <summary>A multiple of a variable.</summary>
    public static LinearExpression operator *(Variable variable, double factor) => factor * variable;

    /// <summary>A fraction of a variable.</summary>
    public static LinearExpression operator /(Variable variable, double divisor) => 1 / divisor * variable;

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(Variable left, LinearExpression right) => (LinearExpression)left + right;

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(double left, Variable right) => left + (LinearExpression)right;

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(Variable left, LinearExpression right) => (LinearExpression)left - right;

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(double left, Variable right) => left - (LinearExpression)right;

    /// <summary>The relation left ≤ right.</summary>
    public static LinearRelation operator <=(Variable left, LinearExpression right) => (LinearExpression)left <= right;

    /// <summary>The relation left ≥ right.</summary>
    public static LinearRelation operator >=(Variable left, LinearExpression right) => (LinearExpression)left >= right;

    /// <summary>The relation left ≤ right.</summary>
    public static LinearRelation operator <=(double left, Variable right) => right >= left;

    /// <summary>The relation left ≥ right.</summary>
    public static LinearRelation operator >=(double left, Variable right) => right <= left;

    /// <summary>The relation left = right.</summary>
    public static LinearRelation operator ==(Variable left, double right) => (LinearExpression)left == right;

    /// <summary>The relation left = right.</summary>
    public static LinearRelation operator ==(double left, Variable right) => right == left;

    /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
    [Obsolete(LinearExpression.NotEqualIsNotLinear, error: true)]
    public static LinearRelation operator !=(double left, Variable right) =>
        throw new NotSupportedException(LinearExpression.NotEqualIsNotLinear);

    /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
    [Obsolete(LinearExpression.NotEqualIsNotLinear, error: true)]
    public static LinearRelation operator !=(Variable left, double right) =>
        throw new NotSupportedException(LinearExpression.NotEqualIsNotLinear);
}
