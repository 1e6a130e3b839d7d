using System.Diagnostics;

namespace Boxstep;

/// <summary>
/// Minimise or maximise c·x + constant, subject to lower ≤ A x ≤ upper and bounds on x. It may be edited between
/// solves; each solver picks up the changes and goes on from its basis.
/// </summary>
/// <remarks>
/// A missing bound is an infinity. Bounds may cross, which makes the program infeasible. Costs and coefficients are
/// finite. A call that throws leaves the program unchanged. Any number of threads may read or solve a program while
/// none edits it. Variables may be marked as integer: <see cref="MipSolver"/> keeps them whole, and the other solvers
/// solve the relaxation.
/// </remarks>
[DebuggerDisplay("{Size,nq}")]
public sealed class LinearProgram
{
    private readonly IndexedVector entries = new();
    private Roster? roster;
    private double[] costs = [];
    private long[] rewrittenAt = [];
    private bool[] isInteger = [];

    /// <summary>An empty program.</summary>
    public LinearProgram(Sense sense = Sense.Minimize)
    {
        (Sense, Family, Matrix) = (sense, new HandleFamily(this), new SparseMatrix());
        (Columns, Rows) = (new SlotTable("variable", Family), new SlotTable("constraint", Family));
        Conditions = new LogicalConditions(this);
    }

    private LinearProgram(LinearProgram original)
    {
        (Sense, ObjectiveConstant, Name) = (original.Sense, original.ObjectiveConstant, original.Name);
        (Family, HugeBound, roster) = (original.Family, original.HugeBound, original.roster);
        (Columns, Rows, Matrix) = (original.Columns.Clone(), original.Rows.Clone(), original.Matrix.Clone());
        (costs, rewrittenAt) = ([.. original.costs], [.. original.rewrittenAt]);
        (isInteger, IntegerCount) = ([.. original.isInteger], original.IntegerCount);
        Conditions = original.Conditions.CloneFor(this);
    }

    /// <summary>Whether the objective is minimised or maximised.</summary>
    public Sense Sense
    {
        get;
        set => field = value is Sense.Minimize or Sense.Maximize
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "The sense is Minimize or Maximize.");
    }

    /// <summary>A constant added to the objective.</summary>
    public double ObjectiveConstant { get; set => field = FiniteConstant(value, nameof(value)); }

    /// <summary>The program's name, if it has one.</summary>
    public string? Name { get; set; }

    /// <summary>The variables, in the order in which they were added.</summary>
    public IReadOnlyCollection<Variable> Variables => field ??= new HandleCollection<Variable>(Columns, VariableAt);

    /// <summary>The constraints, in the order in which they were added.</summary>
    public IReadOnlyCollection<Constraint> Constraints =>
        field ??= new HandleCollection<Constraint>(Rows, ConstraintAt);

    /// <summary>The number of coefficients that are not zero.</summary>
    public int NonzeroCount => Matrix.EntryCount;

    /// <summary>The number of variables that have to be whole numbers.</summary>
    public int IntegerCount { get; private set; }

    /// <summary>The semi-continuous variables, the special ordered sets and the indicator constraints.</summary>
    public LogicalConditions Conditions { get; }

    internal HandleFamily Family { get; }

    internal SlotTable Columns { get; }

    internal SlotTable Rows { get; }

    /// <summary>The present variables and constraints. Threads that race make equal ones.</summary>
    internal Roster Roster =>
        roster is { } known && known.Version == Roster.VersionOf(this) ? known : roster = new(this);

    internal string Size => ProgramText.Size(this);

    /// <summary>Differs after any edit that a solver has to follow.</summary>
    internal long Revision => 2 * (Rows.Version + Columns.Version) + (int)Sense;

    /// <summary>
    /// A bound this far out is a caller's way to write none, and a step to it would drown all other numbers.
    /// </summary>
    internal double HugeBound { get; init; } = 1e20;

    /// <summary>The costs, by slot.</summary>
    internal ReadOnlySpan<double> Costs => costs.AsSpan(0, Columns.SlotCount);

    /// <summary>The coefficients, by slot.</summary>
    internal SparseMatrix Matrix { get; }

    /// <summary>Adds a variable that is in no constraint yet.</summary>
    /// <exception cref="ArgumentException">A number is out of range, or the name is taken.</exception>
    public Variable AddVariable(
        double cost = 0, double lower = 0, double upper = double.PositiveInfinity, string? name = null) =>
        AddVariable(cost, lower, upper, [], [], name);

    /// <summary>Adds a variable with its column. Coefficients of a repeated constraint are added up.</summary>
    /// <exception cref="ArgumentException">
    /// A number is out of range, the name is taken, a handle is not of this program, or the spans differ in length.
    /// </exception>
    public Variable AddVariable(
        double cost,
        double lower,
        double upper,
        ReadOnlySpan<Constraint> constraints,
        ReadOnlySpan<double> coefficients,
        string? name = null)
    {
        if (!double.IsFinite(cost))
            throw NotFinite(nameof(cost), cost, $"cost of {Columns.Mention(SlotOrder.None, name)}");
        StartEntries(Rows, constraints.Length, coefficients);
        for (var k = 0; k < constraints.Length; k++)
        {
            if (!TryAddEntry(SlotOf(constraints[k], nameof(constraints)), coefficients[k]))
                throw NotFinite(nameof(coefficients), coefficients[k], constraints[k].Slot, SlotOrder.None, name);
        }

        var column = Columns.Add(lower, upper, name);
        FollowSlots();
        costs[column] = cost;
        Matrix.ReserveColumn(column, entries.Count);
        foreach (var row in entries.Indices)
        {
            if (entries.Exact(row) != 0)
                Matrix.Add(row, column, entries[row]);
        }

        return VariableAt(column);
    }

    /// <summary>Adds a variable that has to be a whole number.</summary>
    /// <exception cref="ArgumentException">A number is out of range, or the name is taken.</exception>
    public Variable AddInteger(
        double cost = 0, double lower = 0, double upper = double.PositiveInfinity, string? name = null)
    {
        var variable = AddVariable(cost, lower, upper, name);
        SetInteger(variable, true);
        return variable;
    }

    /// <summary>Adds an integer variable between 0 and 1.</summary>
    /// <exception cref="ArgumentException">The cost is out of range, or the name is taken.</exception>
    public Variable AddBinary(double cost = 0, string? name = null) => AddInteger(cost, 0, 1, name);

    /// <summary>Adds a constraint written with operators, such as <c>2 * x + y &lt;= 4</c>.</summary>
    /// <exception cref="ArgumentException">
    /// A number is out of range, the name is taken, or a variable is not of this program.
    /// </exception>
    public Constraint AddConstraint(LinearRelation relation, string? name = null)
    {
        var (variables, coefficients) = relation.Body.Flatten();
        return AddConstraint(Moved(relation.Lower), Moved(relation.Upper), variables, coefficients, name);

        double Moved(double bound) => double.IsInfinity(bound) ? bound : bound - relation.Body.Constant;
    }

    /// <summary>Adds a constraint that holds no variable yet.</summary>
    /// <exception cref="ArgumentException">A bound is out of range, or the name is taken.</exception>
    public Constraint AddConstraint(double lower, double upper, string? name = null) =>
        AddConstraint(lower, upper, [], [], name);

    /// <summary>
    /// Adds lower ≤ Σ coefficient × variable ≤ upper. Coefficients of a repeated variable are added up.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A number is out of range, the name is taken, a handle is not of this program, or the spans differ in length.
    /// </exception>
    public Constraint AddConstraint(
        double lower,
        double upper,
        ReadOnlySpan<Variable> variables,
        ReadOnlySpan<double> coefficients,
        string? name = null)
    {
        StartEntries(Columns, variables.Length, coefficients);
        for (var k = 0; k < variables.Length; k++)
        {
            if (!TryAddEntry(SlotOf(variables[k], nameof(variables)), coefficients[k]))
                throw NotFinite(nameof(coefficients), coefficients[k], SlotOrder.None, variables[k].Slot, name);
        }

        var row = Rows.Add(lower, upper, name);
        Matrix.EnsureSize(Rows.SlotCount, Columns.SlotCount);
        Matrix.ReserveRow(row, entries.Count);
        foreach (var column in entries.Indices)
        {
            if (entries.Exact(column) != 0)
                Matrix.Add(row, column, entries[column]);
        }

        return ConstraintAt(row);
    }

    /// <summary>Removes a variable, in time proportional to its column. Other handles stay valid.</summary>
    public void Remove(Variable variable)
    {
        var column = SlotOf(variable);
        SetInteger(variable, false);
        Matrix.ClearColumn(column);
        Columns.Remove(column);
        costs[column] = 0;
    }

    /// <summary>Removes a constraint, in time proportional to its row. Other handles stay valid.</summary>
    public void Remove(Constraint constraint)
    {
        var row = SlotOf(constraint);
        Matrix.ClearRow(row);
        Rows.Remove(row);
    }

    /// <summary>Whether the variable belongs to this program and has not been removed.</summary>
    public bool Contains(Variable variable) =>
        variable.Label?.Family == Family && Columns.Holds(variable.Slot, variable.Generation);

    /// <summary>Whether the constraint belongs to this program and has not been removed.</summary>
    public bool Contains(Constraint constraint) =>
        Owns(constraint) && Rows.Holds(constraint.Slot, constraint.Generation);

    /// <summary>Looks a variable up by its name. Case matters.</summary>
    public bool TryGetVariable(string name, out Variable variable)
    {
        ArgumentNullException.ThrowIfNull(name);
        var slot = Columns.Find(name);
        variable = slot == SlotOrder.None ? default : VariableAt(slot);
        return slot != SlotOrder.None;
    }

    /// <summary>Looks a constraint up by its name. Case matters.</summary>
    public bool TryGetConstraint(string name, out Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(name);
        var slot = Rows.Find(name);
        constraint = slot == SlotOrder.None ? default : ConstraintAt(slot);
        return slot != SlotOrder.None;
    }

    /// <summary>The variable's name, or null.</summary>
    public string? GetName(Variable variable) => Columns.Name(SlotOf(variable));

    /// <summary>The constraint's name, or null.</summary>
    public string? GetName(Constraint constraint) => Rows.Name(SlotOf(constraint));

    /// <summary>The variable's coefficient in the objective.</summary>
    public double GetCost(Variable variable) => costs[SlotOf(variable)];

    /// <summary>Whether the variable has to be a whole number.</summary>
    public bool IsInteger(Variable variable) => isInteger[SlotOf(variable)];

    /// <summary>The variable's lower bound.</summary>
    public double GetLower(Variable variable) => Columns.Lower(SlotOf(variable));

    /// <summary>The variable's upper bound.</summary>
    public double GetUpper(Variable variable) => Columns.Upper(SlotOf(variable));

    /// <summary>The constraint's lower bound.</summary>
    public double GetLower(Constraint constraint) => Rows.Lower(SlotOf(constraint));

    /// <summary>The constraint's upper bound.</summary>
    public double GetUpper(Constraint constraint) => Rows.Upper(SlotOf(constraint));

    /// <summary>The variable's coefficient in the constraint; 0 if it has none.</summary>
    public double GetCoefficient(Constraint constraint, Variable variable) =>
        Matrix.Get(SlotOf(constraint), SlotOf(variable));

    /// <summary>A copy of the variable's nonzero coefficients, in no particular order.</summary>
    public (Constraint Constraint, double Coefficient)[] GetColumn(Variable variable) =>
        Copy(Matrix.Column(SlotOf(variable)), ConstraintAt);

    /// <summary>A copy of the constraint's nonzero coefficients, in no particular order.</summary>
    public (Variable Variable, double Coefficient)[] GetRow(Constraint constraint) =>
        Copy(Matrix.Row(SlotOf(constraint)), VariableAt);

    /// <summary>Replaces every cost, and the constant, by those of an expression.</summary>
    public void SetObjective(LinearExpression objective)
    {
        var (variables, coefficients) = objective.Flatten();
        StartEntries(Columns, variables.Length, coefficients);
        for (var k = 0; k < variables.Length; k++)
        {
            if (!TryAddEntry(SlotOf(variables[k], nameof(objective)), coefficients[k]))
                throw NotFinite(nameof(objective), coefficients[k], $"cost of {Columns.Mention(variables[k].Slot)}");
        }

        ObjectiveConstant = FiniteConstant(objective.Constant, nameof(objective));
        foreach (var column in Columns.InOrder())
            SetCost(VariableAt(column), entries.Exact(column));
    }

    /// <summary>Sets the variable's coefficient in the objective.</summary>
    public void SetCost(Variable variable, double cost)
    {
        var column = SlotOf(variable);
        if (!double.IsFinite(cost))
            throw NotFinite(nameof(cost), cost, $"cost of {Columns.Mention(column)}");
        if (costs[column] == cost)
            return;
        costs[column] = cost;
        Columns.Touch(column);
    }

    /// <summary>Sets whether the variable has to be a whole number. Its bounds stay as they are.</summary>
    public void SetInteger(Variable variable, bool isInteger)
    {
        var column = SlotOf(variable);
        if (this.isInteger[column] == isInteger)
            return;
        this.isInteger[column] = isInteger;
        IntegerCount += isInteger ? 1 : -1;
        Columns.Touch(column);
    }

    /// <summary>Sets both bounds of a variable.</summary>
    public void SetBounds(Variable variable, double lower, double upper) =>
        Columns.SetBounds(SlotOf(variable), lower, upper);

    /// <summary>Sets both bounds of a constraint.</summary>
    public void SetBounds(Constraint constraint, double lower, double upper) =>
        Rows.SetBounds(SlotOf(constraint), lower, upper);

    /// <summary>Sets the variable's lower bound.</summary>
    public void SetLower(Variable variable, double lower) => SetBounds(variable, lower, GetUpper(variable));

    /// <summary>Sets the variable's upper bound.</summary>
    public void SetUpper(Variable variable, double upper) => SetBounds(variable, GetLower(variable), upper);

    /// <summary>Sets the constraint's lower bound.</summary>
    public void SetLower(Constraint constraint, double lower) => SetBounds(constraint, lower, GetUpper(constraint));

    /// <summary>Sets the constraint's upper bound.</summary>
    public void SetUpper(Constraint constraint, double upper) => SetBounds(constraint, GetLower(constraint), upper);

    /// <summary>Sets the variable's coefficient in the constraint; 0 removes it.</summary>
    public void SetCoefficient(Constraint constraint, Variable variable, double coefficient)
    {
        var (row, column) = (SlotOf(constraint), SlotOf(variable));
        if (!double.IsFinite(coefficient))
            throw NotFinite(nameof(coefficient), coefficient, row, column, null);
        if (Matrix.Get(row, column) == coefficient)
            return;
        Matrix.Set(row, column, coefficient);
        Columns.Touch(column);
        rewrittenAt[column] = Columns.Version;
    }

    /// <summary>
    /// Makes a copy that can be edited apart from this program, on any thread. The handles so far serve both, and their
    /// results; one that is added later serves only the program that it was added to.
    /// </summary>
    public LinearProgram Clone() => new(this);

    /// <summary>The variable with its bounds, such as "0 &lt;= x &lt;= 4".</summary>
    public string Describe(Variable variable) => ProgramText.Of(this, variable);

    /// <summary>The constraint written out, such as "oven: 2 x + y &lt;= 4". A long one is cut short.</summary>
    public string Describe(Constraint constraint) => ProgramText.Of(this, constraint);

    /// <summary>The size, the objective, and the first constraints and variables, on a line each.</summary>
    public override string ToString() => ProgramText.Of(this);

    /// <summary>Whether the constraint is, or was, of this program or of one related to it by cloning.</summary>
    internal bool Owns(Constraint constraint) => constraint.Label?.Family == Family;

    /// <summary>Makes room for all slots of the two tables.</summary>
    internal void FollowSlots()
    {
        Growth.Ensure(ref costs, Columns.SlotCount);
        Growth.Ensure(ref rewrittenAt, Columns.SlotCount);
        Growth.Ensure(ref isInteger, Columns.SlotCount);
        Matrix.EnsureSize(Rows.SlotCount, Columns.SlotCount);
    }

    internal double Cost(int column) => costs[column];

    /// <summary>Whether a coefficient of the column was set after that version of <see cref="Columns"/>.</summary>
    internal bool WasRewrittenSince(int column, long version) => rewrittenAt[column] > version;

    internal Variable VariableAt(int slot) => new(Columns.Label(slot), slot, Columns.Generations[slot]);

    internal Constraint ConstraintAt(int slot) => new(Rows.Label(slot), slot, Rows.Generations[slot]);

    internal int SlotOf(Variable variable, string parameter = "variable") =>
        Contains(variable) ? variable.Slot : throw Stranger("variable", variable, variable.Label, parameter);

    internal int SlotOf(Constraint constraint, string parameter = "constraint") =>
        Contains(constraint) ? constraint.Slot : throw Stranger("constraint", constraint, constraint.Label, parameter);

    private static double FiniteConstant(double value, string parameter) =>
        double.IsFinite(value) ? value : throw NotFinite(parameter, value, "constant of the objective");

    private static ArgumentOutOfRangeException NotFinite(string parameter, double value, string what) =>
        new(parameter, value, $"The {what} must be finite.");

    private static (T, double)[] Copy<T>(SparseLine line, Func<int, T> handleAt)
    {
        var copy = new (T, double)[line.Length];
        for (var k = 0; k < copy.Length; k++)
            copy[k] = (handleAt(line.Indices[k]), line.Values[k]);
        return copy;
    }

    private ArgumentOutOfRangeException NotFinite(string parameter, double value, int row, int column, string? name) =>
        NotFinite(parameter, value, $"coefficient of {Columns.Mention(column, name)} in {Rows.Mention(row, name)}");

    private ArgumentException Stranger(string noun, object handle, HandleLabel? label, string parameter) => new(
        label is null ? $"The {noun} is a default value, and so is not of this linear program."
        : label.Family == Family ? $"The {noun} '{handle}' has been removed, or was added to another copy."
        : $"The {noun} '{handle}' is not of this linear program.",
        parameter);

    private void StartEntries(SlotTable across, int handleCount, ReadOnlySpan<double> coefficients)
    {
        if (handleCount != coefficients.Length)
        {
            throw new ArgumentException(
                $"There are {coefficients.Length} coefficients for {handleCount} handles.", nameof(coefficients));
        }

        entries.Clear();
        entries.EnsureDimension(across.SlotCount);
    }

    private bool TryAddEntry(int slot, double coefficient)
    {
        entries.Add(slot, coefficient);
        return double.IsFinite(entries[slot]);
    }
}
