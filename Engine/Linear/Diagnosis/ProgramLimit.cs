using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// One demand of a program: a side of a constraint, a bound of a variable, its integrality, or a logical condition.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly record struct ProgramLimit : IJsonObject
{
    private const int MembersShown = 4;

    internal ProgramLimit(Constraint constraint, LimitKind kind, double value) =>
        (Constraint, Kind, Value) = (constraint, kind, value);

    internal ProgramLimit(Variable variable, LimitKind kind, double value) =>
        (Variable, Kind, Value) = (variable, kind, value);

    /// <summary>The constraint; null if the limit is a variable's or a set's.</summary>
    public Constraint? Constraint { get; private init; }

    /// <summary>The variable; null if the limit is a constraint's or a set's.</summary>
    public Variable? Variable { get; private init; }

    /// <summary>The special ordered set, if the limit is one.</summary>
    public SpecialOrderedSet? Set => Condition as SpecialOrderedSet;

    /// <summary>The name of the constraint or the variable, or the first variables of the set.</summary>
    public string Name => Set is { Variables: var members }
        ? $"SOS{Set.Type}({string.Join(", ", members.Take(MembersShown))}"
            + (members.Count > MembersShown ? ", ...)" : ")")
        : Constraint?.ToString() ?? Variable.GetValueOrDefault().ToString();

    /// <summary>What it demands.</summary>
    public LimitKind Kind { get; private init; }

    /// <summary>The bound, or the threshold; NaN for the other kinds.</summary>
    public double Value { get; internal init; }

    internal bool IsBound => Kind is LimitKind.Lower or LimitKind.Upper;

    /// <summary>The way in which a bound loosens.</summary>
    internal int Sign => Kind == LimitKind.Lower ? -1 : 1;

    /// <summary>The variables that it needs beside those of its constraint.</summary>
    internal IEnumerable<Variable> OwnVariables =>
        Variable is { } x ? [x] : Condition is Indicator indicator ? [indicator.Binary] : Set?.Variables ?? [];

    /// <summary>The indicator or the set.</summary>
    private object? Condition { get; init; }

    /// <summary>"oven &lt;= 40", or "trucks is whole".</summary>
    public override string ToString() => Demand(Name);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Name), Name), ("IsConstraint", Constraint is not null), (nameof(Kind), Kind),
        (nameof(Value), double.IsNaN(Value) ? null : Value),
    ];

    /// <summary>What it demands, of its name or of its constraint's terms.</summary>
    internal string Demand(string subject) => Kind switch
    {
        LimitKind.Lower => $"{subject} >= {ResultText.Of(Value)}",
        LimitKind.Upper => $"{subject} <= {ResultText.Of(Value)}",
        LimitKind.Integrality => $"{subject} is whole",
        LimitKind.SemiContinuity => $"{subject} {ProgramText.OfThreshold(Value)}",
        LimitKind.Indicator => ProgramText.Of((Indicator)Condition!, subject),
        _ => subject,
    };

    /// <summary>The finite bounds of a program, in order, those of the constraints first.</summary>
    internal static List<ProgramLimit> BoundsOf(LinearProgram program)
    {
        var limits = new List<ProgramLimit>();
        foreach (var row in program.Constraints)
        {
            Add(new(row, LimitKind.Lower, program.GetLower(row)));
            Add(new(row, LimitKind.Upper, program.GetUpper(row)));
        }

        foreach (var x in program.Variables)
        {
            Add(new(x, LimitKind.Lower, program.GetLower(x)));
            Add(new(x, LimitKind.Upper, program.GetUpper(x)));
        }

        return limits;

        void Add(ProgramLimit limit)
        {
            if (limit.Sign * limit.Value < program.HugeBound)
                limits.Add(limit);
        }
    }

    /// <summary>What the program demands beside its bounds.</summary>
    internal static IEnumerable<ProgramLimit> ConditionsOf(LinearProgram program)
    {
        var conditions = program.Conditions;
        foreach (var x in program.Variables)
        {
            if (program.IsInteger(x))
                yield return new(x, LimitKind.Integrality, double.NaN);
            if (conditions.GetThreshold(x) is not 0 and var threshold)
                yield return new(x, LimitKind.SemiContinuity, threshold);
        }

        foreach (var row in program.Constraints)
        {
            if (conditions.GetIndicator(row) is { } indicator)
                yield return new(row, LimitKind.Indicator, double.NaN) { Condition = indicator };
        }

        foreach (var set in conditions.Sets)
            yield return new() { Kind = LimitKind.OrderedSet, Value = double.NaN, Condition = set };
    }

    /// <summary>The same limit on another program's constraints and variables.</summary>
    internal ProgramLimit On(
        LinearProgram source, Func<Constraint, Constraint> rowOf, Func<Variable, Variable> columnOf) => this with
        {
            Constraint = Constraint is { } row ? rowOf(row) : null,
            Variable = Variable is { } x ? columnOf(x) : null,
            Condition = Condition switch
            {
                Indicator indicator => indicator with { Binary = columnOf(indicator.Binary) },
                SpecialOrderedSet set =>
                    new SpecialOrderedSet(set.Type, [.. source.Conditions.MembersOf(set).Select(columnOf)]),
                _ => null,
            },
        };

    /// <summary>Makes a program demand this. Bounds have to come before the other limits.</summary>
    internal void Impose(LinearProgram program)
    {
        if (IsBound)
        {
            MoveTo(program, Value);
        }
        else if (Condition is Indicator { Binary: var binary } indicator)
        {
            program.SetInteger(binary, true);
            program.SetBounds(binary, Math.Max(0, program.GetLower(binary)), Math.Min(1, program.GetUpper(binary)));
            program.Conditions.SetIndicator(Constraint!.Value, indicator);
        }
        else if (Set is { } set)
        {
            program.Conditions.AddSet(set.Type, program.Conditions.MembersOf(set));
        }
        else if (Kind == LimitKind.Integrality)
        {
            program.SetInteger(Variable!.Value, true);
        }
        else
        {
            program.Conditions.SetSemiContinuous(Variable!.Value, Value);
        }
    }

    /// <summary>Makes a program demand this bound, or no longer.</summary>
    internal void Switch(LinearProgram program, bool isOn) =>
        MoveTo(program, isOn ? Value : Sign * double.PositiveInfinity);

    internal void MoveTo(LinearProgram program, double bound)
    {
        if (Constraint is { } row && Kind == LimitKind.Lower)
            program.SetLower(row, bound);
        else if (Constraint is { } other)
            program.SetUpper(other, bound);
        else if (Kind == LimitKind.Lower)
            program.SetLower(Variable!.Value, bound);
        else
            program.SetUpper(Variable!.Value, bound);
    }
}
