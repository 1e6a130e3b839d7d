namespace Boxstep;

/// <summary>A user's program as it stood when a search began, turned so that it is minimised.</summary>
internal sealed class ProgramSnapshot
{
    private readonly LinearProgram source;
    private readonly (long Revision, long Conditions, double Constant) state;
    private readonly int[] columnOfSlot;
    private readonly int[] rowOfSlot;

    public ProgramSnapshot(LinearProgram source)
    {
        (this.source, state) = (source, StateOf(source));
        (Variables, Constraints) = ([.. source.Variables], [.. source.Constraints]);
        Sign = source.Sense == Sense.Minimize ? 1 : -1;
        (columnOfSlot, rowOfSlot) = (new int[source.Columns.SlotCount], new int[source.Rows.SlotCount]);
        var matrix = new SparseMatrix();
        matrix.Reset(Constraints.Length, Variables.Length, source.NonzeroCount);
        for (var i = 0; i < Constraints.Length; i++)
        {
            rowOfSlot[Constraints[i].Slot] = i;
            matrix.ReserveRow(i, source.Matrix.Row(Constraints[i].Slot).Length);
        }

        for (var j = 0; j < Variables.Length; j++)
        {
            columnOfSlot[Variables[j].Slot] = j;
            matrix.ReserveColumn(j, source.Matrix.Column(Variables[j].Slot).Length);
            foreach (var (slot, entry) in source.Matrix.Column(Variables[j].Slot))
                matrix.Add(rowOfSlot[slot], j, entry);
        }

        Program = new IntegerProgram
        {
            Matrix = matrix,
            Cost = Array.ConvertAll(Variables, x => Sign * source.GetCost(x)),
            Lower = Array.ConvertAll(Variables, x => -UpperBound(-source.GetLower(x), source.IsInteger(x))),
            Upper = Array.ConvertAll(Variables, x => UpperBound(source.GetUpper(x), source.IsInteger(x))),
            IsInteger = Array.ConvertAll(Variables, source.IsInteger),
            RowLower = Array.ConvertAll(Constraints, row => -UpperBound(-source.GetLower(row), isInteger: false)),
            RowUpper = Array.ConvertAll(Constraints, row => UpperBound(source.GetUpper(row), isInteger: false)),
            Constant = Sign * source.ObjectiveConstant,
        };
        HasCrossedBounds = !TryUncross(Program.Lower, Program.Upper) | !TryUncross(Program.RowLower, Program.RowUpper);
        if (source.Conditions.Count > 0 && !HasCrossedBounds)
            Program = ConditionFormulation.Apply(source, this, Program);
    }

    /// <summary>The user's rows and columns, and after them those that the logical conditions need.</summary>
    public IntegerProgram Program { get; }

    /// <summary>The variable of each column.</summary>
    public Variable[] Variables { get; }

    /// <summary>The constraint of each row.</summary>
    public Constraint[] Constraints { get; }

    /// <summary>What the user's objective is multiplied by.</summary>
    public int Sign { get; }

    /// <summary>Whether some lower bound is above its upper bound, so that there is no solution.</summary>
    public bool HasCrossedBounds { get; }

    /// <summary>Whether the program has not been edited since.</summary>
    public bool IsCurrent => state == StateOf(source);

    /// <summary>A value for each column: that of its variable, or a default for a column that has none.</summary>
    public T[] ByColumn<T>(Func<Variable, T> valueOf, T otherwise) =>
        [.. Variables.Select(valueOf), .. Enumerable.Repeat(otherwise, Program.ColumnCount - Variables.Length)];

    /// <returns>The variable's column, or −1.</returns>
    public int Find(Variable variable) => Find(variable, variable.Slot, columnOfSlot, Variables);

    /// <returns>The constraint's row, or −1.</returns>
    public int Find(Constraint constraint) => Find(constraint, constraint.Slot, rowOfSlot, Constraints);

    public int ColumnOf(Variable variable) =>
        Find(variable) is >= 0 and var j ? j : throw Roster.Stranger(variable, nameof(variable));

    public int RowOf(Constraint constraint) =>
        Find(constraint) is >= 0 and var i ? i : throw Roster.Stranger(constraint, nameof(constraint));

    private static (long, long, double) StateOf(LinearProgram program) =>
        (program.Revision, program.Conditions.Version, program.ObjectiveConstant);

    private static int Find<T>(T handle, int slot, int[] places, T[] handles)
        where T : IEquatable<T> =>
        slot < places.Length && places[slot] < handles.Length && handles[places[slot]].Equals(handle)
            ? places[slot]
            : -1;

    /// <summary>Bounds that cross in their last digits are meant to be equal.</summary>
    private static bool TryUncross(double[] lower, double[] upper)
    {
        for (var k = 0; k < lower.Length; k++)
        {
            if (lower[k] - upper[k] > MipTolerances.SumError * Math.Clamp(Math.Abs(lower[k]), 1, 1e11))
                return false;
            lower[k] = Math.Min(lower[k], upper[k]);
        }

        return true;
    }

    private double UpperBound(double bound, bool isInteger) =>
        bound >= source.HugeBound ? double.PositiveInfinity : isInteger ? MipTolerances.WholeQuotient(bound, 1) : bound;
}
