namespace Boxstep;

/// <summary>
/// A concave function given in full: min { Σ xⱼ tⱼ(y) : x within its bounds and rows }, with affine terms tⱼ.
/// An explicit component is one. So is a row r·y ≥ a, as min { μ (r·y - a) : μ ≥ 0 }, which is 0 where the row holds
/// and -∞ elsewhere. Each term is a column of (3.6).
/// </summary>
internal sealed class ExplicitPart
{
    private readonly Program? program;

    /// <summary>The size of a term below which its tolerance no longer shrinks.</summary>
    private readonly double unit;

    private ExplicitPart(Term[] terms, Restriction[] restrictions, double constant, Sense? outerSense)
    {
        Terms = terms;
        Restrictions = restrictions;
        Constant = constant;
        OuterSense = outerSense;
        unit = outerSense is null ? 1 : CostScale.Unit(Array.ConvertAll(terms, term => term.Cut.Constant));
        program = restrictions.Length > 0 ? new Program(this) : null;
    }

    public Term[] Terms { get; }

    public Restriction[] Restrictions { get; }

    public double Constant { get; }

    /// <summary>The sense in which v has to be optimised for this part to be concave. Null for a row.</summary>
    public Sense? OuterSense { get; }

    public bool IsRow => OuterSense is null;

    /// <summary>A row has two terms: for its lower limit, then for its upper.</summary>
    public static ExplicitPart Row(double lower, double upper, int[] coordinates, double[] coefficients)
    {
        return new([Side(lower, 1), Side(upper, -1)], [], 0, null);

        Term Side(double limit, double sign) => new(
            new Cut(Cut.Feasibility, double.IsFinite(limit) ? -limit : 0, coordinates, coefficients, null, sign),
            0, double.IsFinite(limit) ? double.PositiveInfinity : 0);
    }

    public static ExplicitPart Component(
        LinearProgram program, ReadOnlySpan<(Variable Variable, int Coordinate, double Coefficient)> couplings)
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        var couplingsOf = couplings.ToArray().ToLookup(coupling => coupling.Variable);
        var position = program.Variables.Select((variable, j) => (variable, j)).ToDictionary();
        Term[] terms = [.. program.Variables.Select(x => new Term(
            new Cut(
                Cut.Feasibility, program.GetCost(x), [.. couplingsOf[x].Select(c => c.Coordinate)],
                [.. couplingsOf[x].Select(c => c.Coefficient)], null, sign),
            program.GetLower(x), program.GetUpper(x)))];
        Restriction[] restrictions = [.. program.Constraints.Select(row => new Restriction(
            program.GetLower(row), program.GetUpper(row),
            [.. program.GetRow(row).Select(entry => position[entry.Variable])],
            [.. program.GetRow(row).Select(entry => entry.Coefficient)]))];

        var part = new ExplicitPart(
            terms, restrictions, sign * program.ObjectiveConstant, sign > 0 ? Sense.Maximize : Sense.Minimize);
        if (terms.Any(term => term.Lower > term.Upper) || part.program?.IsFeasible() == false)
            throw new ArgumentException("The program is infeasible, so it has no value at any y.", nameof(program));
        return part;
    }

    public ExplicitPart WithLimits(double lower, double upper) =>
        Row(lower, upper, Terms[0].Cut.Coordinates.ToArray(), Terms[0].Cut.Slope.ToArray());

    /// <summary>Adds the rows on x to a program that has these columns for the terms.</summary>
    public Constraint[] AddRestrictions(LinearProgram target, Variable[] columns) =>
        [.. Restrictions.Select(row => target.AddConstraint(
            row.Lower, row.Upper, [.. row.Terms.Select(j => columns[j])], row.Coefficients))];

    /// <summary>
    /// The value at a point, or -∞. A subgradient is added to <paramref name="slope"/> unless that is empty.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> slope, Precision precision)
    {
        if (program?.TrySolveAt(point) == false)
            return double.NegativeInfinity;
        var sum = Constant;
        for (var j = 0; j < Terms.Length; j++)
        {
            var function = Terms[j].Cut.Function;
            var cost = function.ValueAt(point);
            var amount = program?.Amount(j) ?? Terms[j].BestAmount(cost, point, precision.Feasibility, unit);
            if (double.IsInfinity(amount))
                return double.NegativeInfinity;
            sum += amount * cost;
            if (amount != 0 && !slope.IsEmpty)
                function.AddSlopeTo(slope, amount);
        }
        return sum;
    }

    /// <summary>For a part with rows, the cut that has the best x at a point as its solution, if any.</summary>
    public Cut? CutAt(ReadOnlySpan<double> point)
    {
        if (!program!.TrySolveAt(point))
            return null;
        var (amounts, slope, constant) = (new double[Terms.Length], new double[point.Length], 0.0);
        for (var j = 0; j < Terms.Length; j++)
        {
            var function = Terms[j].Cut.Function;
            function.AddSlopeTo(slope, amounts[j] = program.Amount(j));
            constant += amounts[j] * function.Sign * function.Constant;
        }

        return Cut.OfDense(0, constant, slope, amounts, sign: 1);
    }

    internal readonly record struct Restriction(double Lower, double Upper, int[] Terms, double[] Coefficients);

    internal readonly record struct Term(Cut Cut, double Lower, double Upper)
    {
        /// <summary>
        /// The x that minimises x × cost. A cost that is zero but for rounding does not send it to infinity.
        /// </summary>
        public double BestAmount(double cost, ReadOnlySpan<double> point, double tolerance, double unit)
        {
            var amount = cost > 0 ? Lower : Upper;
            var isZero = double.IsInfinity(amount) &&
                Math.Abs(cost) <= tolerance * (unit + Cut.Function.MagnitudeAt(point));
            return isZero ? Math.Clamp(0, Lower, Upper) : amount;
        }
    }

    /// <summary>The minimisation over x, on a simplex of its own that stays warm.</summary>
    private sealed class Program
    {
        private readonly Term[] terms;
        private readonly Variable[] columns;
        private readonly SimplexSolver solver;
        private SimplexResult? result;

        public Program(ExplicitPart part)
        {
            var program = new LinearProgram();
            terms = part.Terms;
            columns = [.. terms.Select(term => program.AddVariable(0, term.Lower, term.Upper))];
            part.AddRestrictions(program, columns);
            solver = new SimplexSolver(program, new SimplexOptions { Presolve = false });
        }

        public bool IsFeasible() => solver.Solve().Status != SolveStatus.Infeasible;

        public bool TrySolveAt(ReadOnlySpan<double> point)
        {
            for (var j = 0; j < terms.Length; j++)
                solver.Program.SetCost(columns[j], terms[j].Cut.Function.ValueAt(point));
            result = solver.Solve(default(Deadline), result);
            return result.Status == SolveStatus.Optimal;
        }

        public double Amount(int term) => result!.Value(columns[term]);
    }
}
