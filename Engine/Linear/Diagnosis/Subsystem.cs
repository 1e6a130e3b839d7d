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
        ProgramLimit[] own = [.. limits.Select(limit => limit.On(RowOf, ColumnOf))];
        foreach (var limit in own)
            limit.Switch(program, isOn: true);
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

    /// <summary>
    /// A clone, from which all else is removed, but for the logical conditions if they are to be kept.
    /// </summary>
    public static LinearProgram CutFrom(LinearProgram source, IReadOnlyList<ProgramLimit> limits, bool keepsConditions)
    {
        var program = source.Clone();
        var conditions = program.Conditions;
        if (!keepsConditions)
            conditions.Clear();
        var rows = limits.Select(limit => limit.Constraint).ToHashSet();
        var columns = limits.Select(limit => limit.Variable).ToHashSet();
        rows.UnionWith(conditions.Indicators.Select(entry => (Constraint?)entry.Key));
        columns.UnionWith(conditions.Indicators.Select(entry => (Variable?)entry.Value.Binary));
        columns.UnionWith(conditions.Sets.SelectMany(set => set.Variables).Cast<Variable?>());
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
            limit.Switch(program, isOn: true);
        conditions.RestoreBinaries();
        return program;
    }
}
