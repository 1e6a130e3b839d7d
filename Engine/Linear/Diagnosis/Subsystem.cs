namespace Boxstep;

/// <summary>Programs that have only some limits of another, and no objective.</summary>
internal static class Subsystem
{
    /// <summary>A program of its own, no larger than the limits need, with each limit as it is there.</summary>
    public static (LinearProgram Program, ProgramLimit[] Limits) Build(
        LinearProgram source, IEnumerable<ProgramLimit> limits)
    {
        var program = new LinearProgram();
        var (rows, columns) = (new Dictionary<Constraint, Constraint>(), new Dictionary<Variable, Variable>());
        ProgramLimit[] own = [.. limits.Select(limit => limit.On(source, RowOf, ColumnOf))];
        foreach (var limit in own)
            limit.Impose(program);
        return (program, own);

        Variable ColumnOf(Variable x) =>
            columns.TryGetValue(x, out var twin) ? twin : columns[x] = program.AddVariable(0, double.NegativeInfinity);

        Constraint RowOf(Constraint row)
        {
            if (rows.TryGetValue(row, out var twin))
                return twin;
            var terms = source.GetRow(row);
            return rows[row] = program.AddConstraint(
                double.NegativeInfinity, double.PositiveInfinity,
                Array.ConvertAll(terms, term => ColumnOf(term.Variable)),
                Array.ConvertAll(terms, term => term.Coefficient));
        }
    }

    /// <summary>A clone, from which all else is removed.</summary>
    public static LinearProgram CutFrom(LinearProgram source, IReadOnlyList<ProgramLimit> limits)
    {
        var program = source.Clone();
        var rows = limits.Select(limit => limit.Constraint).ToHashSet();
        var columns = limits.SelectMany(limit => limit.OwnVariables).ToHashSet();
        program.Conditions.Clear();
        foreach (var row in program.Constraints)
        {
            if (rows.Contains(row))
                program.SetBounds(row, double.NegativeInfinity, double.PositiveInfinity);
            else
                program.Remove(row);
        }

        foreach (var x in program.Variables)
        {
            program.SetBounds(x, double.NegativeInfinity, double.PositiveInfinity);
            program.SetInteger(x, false);
            if (!columns.Contains(x) && program.Matrix.Column(x.Slot).Length == 0)
                program.Remove(x);
        }

        program.SetObjective(0);
        program.Sense = Sense.Minimize;
        foreach (var limit in limits)
            limit.Impose(program);
        return program;
    }
}
