using System.ComponentModel;
using System.Numerics;

namespace Boxstep;

/// <summary>Sums of variables and expressions, in the manner of LINQ. They take linear time.</summary>
/// <remarks>
/// A term is a <see cref="Variable"/> or a <see cref="LinearExpression"/>. The constraint on its type keeps these
/// methods from taking the sums of plain numbers away from LINQ.
/// </remarks>
public static class ModelingExtensions
{
    private const string HandlesCompared = "== between two variables compares their handles, and gives a bool. " +
        "To make their values equal, write x - y == 0.";

    /// <summary>The sum of some variables or expressions.</summary>
    public static LinearExpression Sum<TTerm>(this IEnumerable<TTerm> terms)
        where TTerm : IAdditionOperators<TTerm, LinearExpression, LinearExpression> =>
        terms.Aggregate(default(LinearExpression), (sum, term) => sum + (term + default(LinearExpression)));

    /// <summary>The sum of a variable or an expression for each item.</summary>
    public static LinearExpression Sum<TItem, TTerm>(this IEnumerable<TItem> items, Func<TItem, TTerm> term)
        where TTerm : IAdditionOperators<TTerm, LinearExpression, LinearExpression> => items.Select(term).Sum();

    /// <summary>Explains, at compile time, why <c>AddConstraint(x == y)</c> cannot work.</summary>
    [Obsolete(HandlesCompared, error: true)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Constraint AddConstraint(this LinearProgram program, bool relation, string? name = null) =>
        throw new NotSupportedException(HandlesCompared);
}
