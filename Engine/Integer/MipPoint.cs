namespace Boxstep;

/// <summary>A value for each variable of a program. Later edits and solves do not change it.</summary>
public sealed class MipPoint
{
    private readonly ProgramSnapshot snapshot;
    private readonly double[] values;

    internal MipPoint(ProgramSnapshot snapshot, double[] values) => (this.snapshot, this.values) = (snapshot, values);

    /// <summary>The objective at the point, with its constant.</summary>
    public double Objective => snapshot.Sign * snapshot.Program.CostOf(values) + 0.0;

    /// <summary>The variable's value.</summary>
    /// <exception cref="ArgumentException">The variable was not in the program when it was solved.</exception>
    public double Value(Variable variable) => values[snapshot.ColumnOf(variable)];

    /// <summary>The value of the constraint's left-hand side.</summary>
    /// <exception cref="ArgumentException">The constraint was not in the program when it was solved.</exception>
    public double Activity(Constraint constraint) =>
        CompensatedSum.Dot(snapshot.Program.Matrix.Row(snapshot.RowOf(constraint)), values).Sum.Value + 0.0;

    /// <summary>The values by the columns of another snapshot, with NaN for variables that are new.</summary>
    internal double[] ValuesFor(ProgramSnapshot other) =>
        other.ByColumn(variable => snapshot.Find(variable) is >= 0 and var j ? values[j] : double.NaN, double.NaN);
}
