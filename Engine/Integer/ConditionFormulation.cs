namespace Boxstep;

/// <summary>
/// Writes a program's <see cref="LogicalConditions"/> as further columns and rows, and as switches. A switch of a
/// column with bounds l and u is also the rows l z ≤ x ≤ u z, with the tightest bounds that propagation finds.
/// </summary>
internal sealed class ConditionFormulation
{
    private const double Inf = double.PositiveInfinity;

    private readonly IntegerProgram program;
    private readonly Domain domain;
    private readonly List<(double Lower, double Upper, bool IsInteger)> columns = [];
    private readonly List<(double Lower, double Upper, (int Column, double Entry)[] Terms)> rows = [];
    private readonly List<ColumnSwitch> switches = [];

    private ConditionFormulation(IntegerProgram program)
    {
        (this.program, domain) = (program, new Domain(program));
        domain.Propagate();
    }

    /// <summary>The program with its conditions. Its own rows and columns come first.</summary>
    /// <exception cref="InvalidOperationException">The variable of an indicator is no longer binary.</exception>
    public static IntegerProgram Apply(LinearProgram source, ProgramSnapshot snapshot, IntegerProgram program)
    {
        var (conditions, formulation) = (source.Conditions, new ConditionFormulation(program));
        for (var j = 0; j < program.ColumnCount; j++)
        {
            if (conditions.GetThreshold(snapshot.Variables[j]) is var threshold and not 0)
                formulation.AddSemiContinuous(j, threshold);
        }

        for (var i = 0; i < program.RowCount; i++)
        {
            if (conditions.GetIndicator(snapshot.Constraints[i]) is not var (binary, value, lower, upper))
                continue;
            if (!conditions.IsBinary(binary))
                throw new InvalidOperationException($"The indicator {binary} is no longer an integer between 0 and 1.");
            var applies = BoundChange.True(2 * snapshot.ColumnOf(binary) + (value ? 0 : 1));
            formulation.AddIndicator(applies, program.Matrix.Row(i), 1, upper, source.HugeBound);
            formulation.AddIndicator(applies, program.Matrix.Row(i), -1, -lower, source.HugeBound);
        }

        foreach (var set in conditions.Sets)
            formulation.AddSet(set.Type, Array.ConvertAll(conditions.MembersOf(set), snapshot.ColumnOf));
        return formulation.Finish();
    }

    private void AddSemiContinuous(int column, double threshold)
    {
        var isUsed = AddColumn(0, 1, isInteger: true);
        rows.Add((0, Inf, [(column, Math.Sign(threshold)), (isUsed, -Math.Abs(threshold))]));
        AddSwitch(isUsed, column);
    }

    /// <summary>The row sign × terms ≤ side gets a slack, which the indicator switches off.</summary>
    private void AddIndicator(BoundChange applies, SparseLine terms, int sign, double side, double hugeBound)
    {
        if (side >= hugeBound)
            return;
        var (excess, size, entries) = (-side, Math.Abs(side), new List<(int, double)>());
        foreach (var (column, entry) in terms)
        {
            var highest = -Math.Abs(entry) * domain.Bounds[BoundChange.LiteralOf(column, -sign * entry)];
            (excess, size) = (excess + highest, size + Math.Abs(highest));
            entries.Add((column, sign * entry));
        }

        var slack = AddColumn(0, Inf, isInteger: false);
        rows.Add((-Inf, side, [.. entries, (slack, -1)]));
        AddSwitch(applies, slack, 0, Math.Max(0, excess + MipTolerances.SumError * size));
    }

    /// <summary>
    /// A binary for each place but the first says that the window of nonzeros starts there or later, so branching on it
    /// halves the set (Beale and Tomlin, 1970). A member is on if the window starts at it, or for type 2 just before.
    /// </summary>
    private void AddSet(int type, int[] members)
    {
        if (members.Length <= type)
            return;
        var startsFrom = new int[members.Length - type + 1];
        for (var k = 1; k < startsFrom.Length; k++)
        {
            startsFrom[k] = AddColumn(0, 1, isInteger: true);
            if (k > 1 && type > 1)
                rows.Add((0, Inf, [(startsFrom[k - 1], 1), (startsFrom[k], -1)]));
        }

        for (var k = 0; k < members.Length; k++)
        {
            var (isOn, first) = (AddColumn(0, 1, isInteger: true), k - type + 1);
            List<(int, double)> terms = [(isOn, 1)];
            if (first > 0)
                terms.Add((startsFrom[first], -1));
            if (k + 1 < startsFrom.Length)
                terms.Add((startsFrom[k + 1], 1));
            rows.Add((first > 0 ? 0 : 1, first > 0 ? 0 : 1, [.. terms]));
            AddSwitch(isOn, members[k]);
        }
    }

    private int AddColumn(double lower, double upper, bool isInteger)
    {
        columns.Add((lower, upper, isInteger));
        return program.ColumnCount + columns.Count - 1;
    }

    private void AddSwitch(int isOn, int column) =>
        AddSwitch(BoundChange.AtMost(isOn, 0), column, domain.Lower(column), domain.Upper(column));

    private void AddSwitch(BoundChange off, int column, double lower, double upper)
    {
        var isInRows = TryAddLink(off, column, 1, upper) & TryAddLink(off, column, -1, -lower);
        switches.Add(new(off, column, isInRows));
    }

    /// <summary>Adds the row sign × column ≤ reach × (whether it is on), unless the reach is too long.</summary>
    private bool TryAddLink(BoundChange off, int column, int sign, double reach)
    {
        if (!(reach <= MipTolerances.LargestDerivedBound))
            return false;
        var own = column >= program.ColumnCount ? (sign > 0 ? Inf : 0)
            : sign > 0 ? program.Upper[column]
            : -program.Lower[column];
        if (own <= 0)
            return true;

        // A tiny coefficient would be hard on the simplex method, and any larger one is valid too.
        reach = Math.Max(reach, MipTolerances.LeastEfficacy);
        rows.Add((-Inf, off.IsUpper ? 0 : reach, [(column, sign), (off.Column, off.IsUpper ? -reach : reach)]));
        return true;
    }

    private IntegerProgram Finish()
    {
        var matrix = program.Matrix;
        matrix.EnsureSize(program.RowCount + rows.Count, program.ColumnCount + columns.Count);
        for (var k = 0; k < rows.Count; k++)
        {
            foreach (var (column, entry) in rows[k].Terms)
                matrix.Add(program.RowCount + k, column, entry);
        }

        return new IntegerProgram
        {
            Matrix = matrix,
            Cost = [.. program.Cost, .. new double[columns.Count]],
            Lower = [.. program.Lower, .. columns.Select(column => column.Lower)],
            Upper = [.. program.Upper, .. columns.Select(column => column.Upper)],
            IsInteger = [.. program.IsInteger, .. columns.Select(column => column.IsInteger)],
            RowLower = [.. program.RowLower, .. rows.Select(row => row.Lower)],
            RowUpper = [.. program.RowUpper, .. rows.Select(row => row.Upper)],
            Constant = program.Constant,
            Switches = [.. switches],
        };
    }
}
