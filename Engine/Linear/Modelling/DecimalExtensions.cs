using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Boxstep;

/// <summary>
/// Lets a <see cref="decimal"/> stand in expressions and relations, as the nearest <see cref="double"/>. The operators
/// need C# 14. They are extensions, since as overloads they would make <c>2 * x</c> ambiguous.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Naming", "CA1708", Justification = "Extension blocks have no names.")]
public static class DecimalExtensions
{
    extension(LinearExpression expression)
    {
        /// <summary>The relation lower ≤ this ≤ upper.</summary>
        public LinearRelation Between(decimal lower, decimal upper) =>
            expression.Between((double)lower, (double)upper);

        /// <summary>A multiple.</summary>
        public static LinearExpression operator *(LinearExpression left, decimal right) => left * (double)right;

        /// <summary>A multiple.</summary>
        public static LinearExpression operator *(decimal left, LinearExpression right) => (double)left * right;

        /// <summary>A fraction.</summary>
        public static LinearExpression operator /(LinearExpression left, decimal right) => left / (double)right;

        /// <summary>The sum.</summary>
        public static LinearExpression operator +(LinearExpression left, decimal right) => left + (double)right;

        /// <summary>The sum.</summary>
        public static LinearExpression operator +(decimal left, LinearExpression right) => (double)left + right;

        /// <summary>The difference.</summary>
        public static LinearExpression operator -(LinearExpression left, decimal right) => left - (double)right;

        /// <summary>The difference.</summary>
        public static LinearExpression operator -(decimal left, LinearExpression right) => (double)left - right;

        /// <summary>The relation left ≤ right.</summary>
        public static LinearRelation operator <=(LinearExpression left, decimal right) => left <= (double)right;

        /// <summary>The relation left ≤ right.</summary>
        public static LinearRelation operator <=(decimal left, LinearExpression right) => (double)left <= right;

        /// <summary>The relation left ≥ right.</summary>
        public static LinearRelation operator >=(LinearExpression left, decimal right) => left >= (double)right;

        /// <summary>The relation left ≥ right.</summary>
        public static LinearRelation operator >=(decimal left, LinearExpression right) => (double)left >= right;

        /// <summary>The relation left = right.</summary>
        public static LinearRelation operator ==(LinearExpression left, decimal right) => left == (double)right;

        /// <summary>The relation left = right.</summary>
        public static LinearRelation operator ==(decimal left, LinearExpression right) => (double)left == right;

        /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
        [Obsolete(LinearExpression.NotEqualIsNotLinear, error: true)]
        public static LinearRelation operator !=(LinearExpression left, decimal right) =>
            throw new NotSupportedException(LinearExpression.NotEqualIsNotLinear);

        /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
        [Obsolete(LinearExpression.NotEqualIsNotLinear, error: true)]
        public static LinearRelation operator !=(decimal left, LinearExpression right) =>
            throw new NotSupportedException(LinearExpression.NotEqualIsNotLinear);
    }

    extension(Variable variable)
    {
        /// <summary>The relation lower ≤ this ≤ upper.</summary>
        public LinearRelation Between(decimal lower, decimal upper) =>
            variable.Between((double)lower, (double)upper);

        /// <summary>A multiple.</summary>
        public static LinearExpression operator *(Variable left, decimal right) => left * (double)right;

        /// <summary>A multiple.</summary>
        public static LinearExpression operator *(decimal left, Variable right) => (double)left * right;

        /// <summary>A fraction.</summary>
        public static LinearExpression operator /(Variable left, decimal right) => left / (double)right;

        /// <summary>The sum.</summary>
        public static LinearExpression operator +(Variable left, decimal right) => left + (double)right;

        /// <summary>The sum.</summary>
        public static LinearExpression operator +(decimal left, Variable right) => (double)left + right;

        /// <summary>The difference.</summary>
        public static LinearExpression operator -(Variable left, decimal right) => left - (double)right;

        /// <summary>The difference.</summary>
        public static LinearExpression operator -(decimal left, Variable right) => (double)left - right;

        /// <summary>The relation left ≤ right.</summary>
        public static LinearRelation operator <=(Variable left, decimal right) => left <= (double)right;

        /// <summary>The relation left ≤ right.</summary>
        public static LinearRelation operator <=(decimal left, Variable right) => (double)left <= right;

        /// <summary>The relation left ≥ right.</summary>
        public static LinearRelation operator >=(Variable left, decimal right) => left >= (double)right;

        /// <summary>The relation left ≥ right.</summary>
        public static LinearRelation operator >=(decimal left, Variable right) => (double)left >= right;

        /// <summary>The relation left = right.</summary>
        public static LinearRelation operator ==(Variable left, decimal right) => left == (double)right;

        /// <summary>The relation left = right.</summary>
        public static LinearRelation operator ==(decimal left, Variable right) => (double)left == right;

        /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
        [Obsolete(LinearExpression.NotEqualIsNotLinear, error: true)]
        public static LinearRelation operator !=(Variable left, decimal right) =>
            throw new NotSupportedException(LinearExpression.NotEqualIsNotLinear);

        /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
        [Obsolete(LinearExpression.NotEqualIsNotLinear, error: true)]
        public static LinearRelation operator !=(decimal left, Variable right) =>
            throw new NotSupportedException(LinearExpression.NotEqualIsNotLinear);
    }
}
