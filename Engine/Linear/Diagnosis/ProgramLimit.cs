using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>One demand of a program: a side of a constraint, a bound of a variable, or its integrality.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public readonly record struct ProgramLimit : IJsonObject
{
    internal ProgramLimit(Constraint constraint, LimitKind kind, double value) =>
        (Constraint, Kind, Value) = (constraint, kind, value);

    internal ProgramLimit(Variable variable, LimitKind kind, double value) =>
        (Variable, Kind, Value) = (variable, kind, value);

    /// <summary>The constraint; null if the limit is a variable's.</summary>
    public Constraint? Constraint { get; }

    /// <summary>The variable; null if the limit is a constraint's.</summary>
    public Variable? Variable { get; }

    /// <summary>The name of the constraint or the variable.</summary>
    public string Name => Constraint?.ToString() ?? Variable.GetValueOrDefault().ToString();

    /// <summary>What it demands.</summary>
    public LimitKind Kind { get; }

    /// <summary>The bound; NaN for integrality.</summary>
    public double Value { get; }

    /// <summary>"oven &lt;= 40", or "trucks is whole".</summary>
    public override string ToString() => Kind == LimitKind.Integrality ? $"{Name} is whole" : $"{Name} {Demand}";

    internal string Demand => $"{(Kind == LimitKind.Lower ? ">=" : "<=")} {ResultText.Of(Value)}";

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Name), Name), ("IsConstraint", Constraint is not null), (nameof(Kind), Kind),
        (nameof(Value), Kind == LimitKind.Integrality ? null : Value),
    ];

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
    internal static IEnumerable<ProgramLimit> ConditionsOf(LinearProgram program) =>
        program.Variables.Where(program.IsInteger).Select(x => new ProgramLimit(x, LimitKind.Integrality, double.NaN));

    internal bool IsBound => Kind is LimitKind.Lower or LimitKind.Upper;

    /// <summary>The way in which a bound loosens.</summary>
    internal int Sign => Kind == LimitKind.Lower ? -1 : 1;

    /// <summary>The same limit on another program's constraint or variable.</summary>
    internal ProgramLimit On(Func<Constraint, Constraint> rowOf, Func<Variable, Variable> columnOf) =>
        Constraint is { } row ? new(rowOf(row), Kind, Value) : new(columnOf(Variable!.Value), Kind, Value);

    /// <summary>Makes a program demand this, or no longer.</summary>
    internal void Switch(LinearProgram program, bool isOn)
    {
        if (IsBound)
            MoveTo(program, isOn ? Value : Sign * double.PositiveInfinity);
        else
            program.SetInteger(Variable!.Value, isOn);
    }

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
