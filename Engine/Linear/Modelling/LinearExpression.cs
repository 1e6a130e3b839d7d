using System.Numerics;

namespace Boxstep;

/// <summary>
/// An immutable sum of multiples of variables and a constant. The default is 0. Each operator takes constant time, so
/// a long sum can be built in a loop.
/// </summary>
public readonly struct LinearExpression : IAdditionOperators<LinearExpression, LinearExpression, LinearExpression>
{
    internal const string NotEqualIsNotLinear = "A linear program cannot hold a not-equal constraint.";

    // The value is factor × terms + Constant, where terms is a graph that is flattened only when it is used.
    private readonly Node? terms;
    private readonly double factor;

    private LinearExpression(Node? terms, double factor, double constant) =>
        (this.terms, this.factor, Constant) = (terms, factor, constant);

    internal double Constant { get; }

    /// <summary>The sum of some expressions.</summary>
    public static LinearExpression Sum(IEnumerable<LinearExpression> terms) =>
        terms.Aggregate(default(LinearExpression), (sum, term) => sum + term);

    /// <summary>The sum of some variables.</summary>
    public static LinearExpression Sum(IEnumerable<Variable> variables) =>
        variables.Aggregate(default(LinearExpression), (sum, variable) => sum + variable);

    /// <summary>The relation lower ≤ this ≤ upper.</summary>
    public LinearRelation Between(double lower, double upper) => new(lower, this, upper);

    /// <summary>Its value, given that of each variable, as in <c>cost.Evaluate(result.Value)</c>.</summary>
    public double Evaluate(Func<Variable, double> valueOf)
    {
        ArgumentNullException.ThrowIfNull(valueOf);
        var sum = new CompensatedSum(Constant);
        foreach (var (variable, coefficient) in Terms())
            sum.AddProduct(coefficient, valueOf(variable));
        return sum.Value + 0.0;
    }

    /// <summary>The expression as it is written, such as "2 x - y + 4". A long one is cut short.</summary>
    public override string ToString() => ProgramText.Sum(Terms(), Constant);

    /// <summary>Whether the other is a copy of this very expression. Sums built apart are not compared.</summary>
    public override bool Equals(object? obj) =>
        obj is LinearExpression other && (terms, factor, Constant).Equals((other.terms, other.factor, other.Constant));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(terms, factor, Constant);

    /// <summary>One variable.</summary>
    public static implicit operator LinearExpression(Variable variable) => new(new Leaf(variable), 1, 0);

    /// <summary>A constant.</summary>
    public static implicit operator LinearExpression(double constant) => new(null, 0, constant);

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(LinearExpression left, LinearExpression right)
    {
        var constant = left.Constant + right.Constant;
        return right.terms is null ? new(left.terms, left.factor, constant)
            : left.terms is null ? new(right.terms, right.factor, constant)
            : new(new Pair(left, right), 1, constant);
    }

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(LinearExpression left, LinearExpression right) => left + -right;

    /// <summary>The negation.</summary>
    public static LinearExpression operator -(LinearExpression expression) => -1 * expression;

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(double factor, LinearExpression expression) =>
        new(expression.terms, factor * expression.factor, factor * expression.Constant);

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(LinearExpression expression, double factor) => factor * expression;

    /// <summary>A fraction.</summary>
    public static LinearExpression operator /(LinearExpression expression, double divisor) =>
        new(expression.terms, expression.factor / divisor, expression.Constant / divisor);

    /// <summary>The relation left ≤ right.</summary>
    public static LinearRelation operator <=(LinearExpression left, LinearExpression right) => left.terms is null
        ? (right - left).Between(0, double.PositiveInfinity)
        : (left - right).Between(double.NegativeInfinity, 0);

    /// <summary>The relation left ≥ right.</summary>
    public static LinearRelation operator >=(LinearExpression left, LinearExpression right) => left.terms is null
        ? (right - left).Between(double.NegativeInfinity, 0)
        : (left - right).Between(0, double.PositiveInfinity);

    /// <summary>The relation left = right.</summary>
    public static LinearRelation operator ==(LinearExpression left, LinearExpression right) =>
        (left.terms is null ? right - left : left - right).Between(0, 0);

    /// <summary>Not a linear relation. C# requires it beside <c>==</c>.</summary>
    [Obsolete(NotEqualIsNotLinear, error: true)]
    public static LinearRelation operator !=(LinearExpression left, LinearExpression right) =>
        throw new NotSupportedException(NotEqualIsNotLinear);

    /// <summary>
    /// The terms from left to right. A variable may come more than once. A part that the expression uses many times,
    /// as after <c>e += 0.05 * e</c> in a loop, is visited once, with the sum of its factors.
    /// </summary>
    internal (Variable[] Variables, double[] Coefficients) Flatten()
    {
        if (terms is null)
            return ([], []);
        var (nodes, places) = PartsFirst(terms);
        var factors = new double[nodes.Count];
        factors[^1] = factor;
        for (var k = nodes.Count - 1; k >= 0; k--)
        {
            if (nodes[k] is not Pair pair)
                continue;
            factors[places[pair.Left.terms!]] += factors[k] * pair.Left.factor;
            factors[places[pair.Right.terms!]] += factors[k] * pair.Right.factor;
        }

        return (
            [.. nodes.OfType<Leaf>().Select(leaf => leaf.Variable)],
            [.. factors.Where((_, k) => nodes[k] is Leaf)]);
    }

    internal IEnumerable<(Variable Variable, double Coefficient)> Terms()
    {
        var (variables, coefficients) = Flatten();
        return variables.Zip(coefficients);
    }

    /// <summary>Lists each node once, after its parts, without recursion.</summary>
    private static (List<Node> Nodes, Dictionary<Node, int> Places) PartsFirst(Node root)
    {
        var (nodes, places) = (new List<Node>(), new Dictionary<Node, int>());
        var pending = new Stack<(Node Node, bool IsOpened)>([(root, false)]);
        while (pending.TryPop(out var top))
        {
            if (top is (Pair pair, false) && !places.ContainsKey(pair))
            {
                pending.Push((pair, true));
                pending.Push((pair.Right.terms!, false));
                pending.Push((pair.Left.terms!, false));
            }
            else if (places.TryAdd(top.Node, nodes.Count))
            {
                nodes.Add(top.Node);
            }
        }

        return (nodes, places);
    }

    private abstract class Node;

    private sealed class Leaf(Variable variable) : Node
    {
        public Variable Variable => variable;
    }

    private sealed class Pair(LinearExpression left, LinearExpression right) : Node
    {
        public LinearExpression Left => left;

        public LinearExpression Right => right;
    }
}
