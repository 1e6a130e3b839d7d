namespace Boxstep;

/// <summary>The variables and constraints that a program had at one time, in order. It is immutable.</summary>
internal sealed class Roster
{
    private readonly int[] columnPlaces;
    private readonly int[] rowPlaces;

    public Roster(LinearProgram program)
    {
        (Family, Version) = (program.Family, VersionOf(program));
        (Variables, Constraints) = ([.. program.Variables], [.. program.Constraints]);
        (columnPlaces, rowPlaces) = (new int[program.Columns.SlotCount], new int[program.Rows.SlotCount]);
        for (var j = 0; j < Variables.Length; j++)
            columnPlaces[Variables[j].Slot] = j;
        for (var i = 0; i < Constraints.Length; i++)
            rowPlaces[Constraints[i].Slot] = i;
    }

    public HandleFamily Family { get; }

    public long Version { get; }

    public Variable[] Variables { get; }

    public Constraint[] Constraints { get; }

    /// <summary>Grows with each item that comes or goes.</summary>
    public static long VersionOf(LinearProgram program) => program.Columns.Turnover + program.Rows.Turnover;

    /// <summary>The error for a handle that a result does not know.</summary>
    public static ArgumentException Stranger(object handle, string noun) =>
        new($"The {noun} '{handle}' was not in the program when it was solved.", noun);

    /// <returns>The variable's place, or −1.</returns>
    public int Find(Variable variable) => Find(variable, variable.Slot, columnPlaces, Variables);

    /// <returns>The constraint's place, or −1.</returns>
    public int Find(Constraint constraint) => Find(constraint, constraint.Slot, rowPlaces, Constraints);

    private static int Find<T>(T handle, int slot, int[] places, T[] handles)
        where T : IEquatable<T> =>
        slot < places.Length && places[slot] < handles.Length && handles[places[slot]].Equals(handle)
            ? places[slot]
            : -1;
}
