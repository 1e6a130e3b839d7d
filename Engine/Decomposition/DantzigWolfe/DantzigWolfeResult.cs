using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of a solve by decomposition, in terms of the whole program and with the signs of
/// <see cref="SimplexResult"/>. It has a solution when optimal or unbounded, and after some stops.
/// </summary>
/// <remarks>
/// Asking about a variable or constraint that was not in the program at the solve throws an
/// <see cref="ArgumentException"/>.
/// </remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class DantzigWolfeResult : ModelResult
{
    private readonly BlockStructure structure;
    private readonly IReadOnlyDictionary<Constraint, double>? prices;
    private readonly double[]? values;
    private readonly double[]? activities;
    private readonly double[]? duals;
    private readonly double[]? reducedCosts;
    private readonly double[]? farkasRay;
    private readonly double[]? unboundedRay;
    private readonly double[] rowLowers, rowUppers;

    internal DantzigWolfeResult(BlockStructure structure, WholeSolution found, ModelStatistics statistics)
        : base(
            found.Status, structure.Program.Sense, found.Point?.Objective(),
            found.Dual?.Bound ?? BoundOf(found.Status, structure.Program.Sense), statistics)
    {
        (this.structure, var program, unboundedRay) = (structure, structure.Program, found.Ray);
        (rowLowers, rowUppers) = ([.. program.Rows.Lowers], [.. program.Rows.Uppers]);
        if (Status == SolveStatus.Infeasible)
            farkasRay = found.Multipliers;
        else
            duals = found.Multipliers;
        if (found.Dual is { } dual)
            prices = structure.CouplingRows.Select(program.ConstraintAt).Zip(dual.Prices).ToDictionary().AsReadOnly();
        (values, activities, reducedCosts) = (found.Point?.Values, found.Sums?.Activities, found.Sums?.ReducedCosts);
        if (values is not null && activities is null)
        {
            activities = new double[program.Rows.SlotCount];
            foreach (var row in structure.Rows)
                activities[row] = program.Matrix.Row(row).Dot(values);
        }
    }

    /// <summary>
    /// Whether the bound comes from <see cref="Prices"/>: when optimal, and after some stops.
    /// </summary>
    public bool HasPrices => prices is not null;

    /// <summary>The price of each coupling row, fit to start another solve. Needs <see cref="HasPrices"/>.</summary>
    public IReadOnlyDictionary<Constraint, double> Prices => prices ?? throw Missing();

    /// <summary>The number of blocks that the program fell into.</summary>
    public int BlockCount => structure.BlockCount;

    /// <summary>The variable's value. Needs a solution.</summary>
    public double Value(Variable variable) => Read(values, variable);

    /// <summary>The expression's value. Needs a solution.</summary>
    public double Value(LinearExpression expression) => HasSolution ? expression.Evaluate(Value) : throw Missing();

    /// <summary>How far the constraint's row is from the nearer of its bounds. Needs a solution.</summary>
    public double Slack(Constraint constraint) =>
        RowSlack.Of(Activity(constraint), rowLowers[constraint.Slot], rowUppers[constraint.Slot]);

    /// <summary>The value of the constraint's row. Needs a solution.</summary>
    public double Activity(Constraint constraint) => Read(activities, constraint);

    /// <summary>
    /// The dual of a coupling row or of a block's row, when optimal. Together the duals prove the bound.
    /// </summary>
    public double Dual(Constraint constraint) => Read(duals, constraint);

    /// <summary>The variable's cost less its column times the duals, when optimal.</summary>
    public double ReducedCost(Variable variable) => Read(reducedCosts, variable);

    /// <summary>The constraint's multiplier in the proof that the program is infeasible.</summary>
    public double FarkasRay(Constraint constraint) => Read(farkasRay, constraint);

    /// <summary>
    /// The variable's part of a direction in which the solution improves without end, when unbounded.
    /// </summary>
    public double UnboundedRay(Variable variable) => Read(unboundedRay, variable);

    private double Read(double[]? numbers, Variable variable, [CallerMemberName] string what = "") =>
        structure.Knows(variable)
            ? (numbers ?? throw Missing(what))[variable.Slot]
            : throw Roster.Stranger(variable, nameof(variable));

    private double Read(double[]? numbers, Constraint constraint, [CallerMemberName] string what = "") =>
        structure.Knows(constraint)
            ? (numbers ?? throw Missing(what))[constraint.Slot]
            : throw Roster.Stranger(constraint, nameof(constraint));

    private static double BoundOf(SolveStatus status, Sense sense) =>
        status == SolveStatus.Infeasible == (sense == Sense.Minimize)
            ? double.PositiveInfinity
            : double.NegativeInfinity;

    private protected override (string, object?)[] OwnProperties() =>
    [
        (nameof(BlockCount), BlockCount), (nameof(HasPrices), HasPrices),
        ("Variables", structure.Roster.Variables.Select(x => new (string, object?)[]
        {
            ("Name", x.ToString()), (nameof(Value), values?[x.Slot]), (nameof(ReducedCost), reducedCosts?[x.Slot]),
            (nameof(UnboundedRay), unboundedRay?[x.Slot]),
        })),
        ("Constraints", structure.Roster.Constraints.Select(row => new (string, object?)[]
        {
            ("Name", row.ToString()), (nameof(Activity), activities?[row.Slot]), (nameof(Dual), duals?[row.Slot]),
            (nameof(FarkasRay), farkasRay?[row.Slot]),
            ("Price", HasPrices && Prices.TryGetValue(row, out var price) ? price : null),
        })),
    ];
}
