namespace Boxstep;

/// <summary>
/// A program in which each bound that may move has a variable for its violation (Brown and Graves, 1975). Their
/// weighted sum is the objective.
/// </summary>
internal sealed class ElasticProgram
{
    /// <summary>A violation up to this is what a solve leaves anyway, and needs no move.</summary>
    private const double Noise = 1e-10;

    private readonly LinearProgram source;
    private readonly List<(ProgramLimit Limit, double Weight, Variable Violation)> movable = [];

    /// <exception cref="ArgumentException">A weight is not positive.</exception>
    public ElasticProgram(LinearProgram source, Func<ProgramLimit, double>? weight)
    {
        (this.source, Program) = (source, source.Clone());
        Program.SetObjective(0);
        Program.Sense = Sense.Minimize;
        foreach (var limit in ProgramLimit.BoundsOf(source))
        {
            var cost = weight is null ? DefaultWeight(limit) : weight(limit);
            if (!(cost > 0))
                throw new ArgumentOutOfRangeException(nameof(weight), cost, $"'{limit}' needs a positive weight.");
            if (double.IsInfinity(cost))
                continue;
            var violation = Program.AddVariable(cost, 0, double.PositiveInfinity, [RowOf(limit)], [-limit.Sign]);
            movable.Add((limit, cost, violation));
        }

        Program.Conditions.RestoreBinaries();
    }

    public LinearProgram Program { get; }

    /// <summary>
    /// Moves each bound to where a solution has its constraint or variable, so that the solution holds.
    /// </summary>
    /// <param name="status">How the solve of <see cref="Program"/> ended.</param>
    /// <param name="valueOf">Its solution, if it has one.</param>
    public ProgramRepair Read(SolveStatus status, Func<Variable, double>? valueOf)
    {
        if (valueOf is null)
            return new ProgramRepair(status, null, 0);
        var values = new double[source.Columns.SlotCount];
        foreach (var x in source.Variables)
            values[x.Slot] = valueOf(x);

        var (moves, cost) = (new List<LimitMove>(), 0.0);
        foreach (var (limit, weight, violation) in movable)
        {
            var value = limit.Constraint is { } row
                ? CompensatedSum.Dot(source.Matrix.Row(row.Slot), values).Sum.Value
                : values[limit.Variable!.Value.Slot];
            var distance = limit.Sign * (value - limit.Value);
            if (valueOf(violation) > 0 && distance > (limit.Constraint is null ? 0 : Noise))
            {
                moves.Add(new LimitMove(limit, value + 0.0));
                cost += weight * distance;
            }
        }

        return new ProgramRepair(status, [.. moves], cost);
    }

    /// <summary>A variable's sign is its nature, and no decision of a planner's.</summary>
    private double DefaultWeight(ProgramLimit limit) =>
        limit.Variable is { } x && (limit.Value == 0 || IsBinary(x)) ? double.PositiveInfinity : 1;

    private bool IsBinary(Variable x) => source.IsInteger(x) && (source.GetLower(x), source.GetUpper(x)) == (0, 1);

    /// <summary>
    /// The row that the violation enters. A variable's bound becomes a row, and each side of a row gets one of its own
    /// if the sides cross, or if the violation would loosen an indicator too.
    /// </summary>
    private Constraint RowOf(ProgramLimit limit)
    {
        if (limit.Constraint is { } own && source.GetLower(own) <= source.GetUpper(own)
            && source.Conditions.GetIndicator(own) is null)
            return own;
        var terms = limit.Constraint is { } row ? source.GetRow(row) : [(limit.Variable!.Value, 1)];
        limit.Switch(Program, isOn: false);
        return Program.AddConstraint(
            limit.Kind == LimitKind.Lower ? limit.Value : double.NegativeInfinity,
            limit.Kind == LimitKind.Upper ? limit.Value : double.PositiveInfinity,
            Array.ConvertAll(terms, term => term.Variable), Array.ConvertAll(terms, term => term.Coefficient));
    }
}
