namespace Boxstep;

/// <summary>
/// The <see cref="LogicalConditions"/> at the end of a program's snapshot. Handles go by their slots.
/// </summary>
internal static class ConditionSnapshotFormat
{
    public static void Write(LinearProgram program, SnapshotWriter output)
    {
        var conditions = program.Conditions;
        output.Many<Variable>([.. program.Variables.Where(x => conditions.GetThreshold(x) != 0)], x =>
        {
            output.Integer(x.Slot);
            output.Number(conditions.GetThreshold(x));
        });
        output.Many<Constraint>([.. program.Constraints.Where(row => conditions.GetIndicator(row) is not null)], row =>
        {
            var (binary, value, lower, upper) = conditions.GetIndicator(row)!.Value;
            output.Integer(row.Slot);
            output.Integer(binary.Slot);
            output.Flag(value);
            output.Number(lower);
            output.Number(upper);
        });
        output.Many(conditions.Sets, set =>
        {
            output.Flag(set.Type == 2);
            output.Many(conditions.MembersOf(set), x => output.Integer(x.Slot));
        });
    }

    /// <exception cref="ArgumentException">A condition is invalid.</exception>
    public static void Read(LinearProgram program, SnapshotReader input)
    {
        for (var left = input.Count(); left > 0; left--)
            program.Conditions.SetSemiContinuous(ReadVariable(), input.Finite());
        for (var left = input.Count(); left > 0; left--)
        {
            var row = program.ConstraintAt(ReadSlot(program.Rows));
            var indicator = new Indicator(ReadVariable(), input.Flag(), input.Number(), input.Number());
            input.Require(FileBounds.AreValid(indicator.Lower, indicator.Upper), "an indicator's bound is invalid");
            program.Conditions.Restore(row, indicator);
        }

        for (var left = input.Count(); left > 0; left--)
            program.Conditions.AddSet(input.Flag() ? 2 : 1, input.Many(ReadVariable));

        Variable ReadVariable() => program.VariableAt(ReadSlot(program.Columns));

        int ReadSlot(SlotTable table) => input.Below(table.SlotCount) is var slot && table.IsHeld(slot)
            ? slot
            : throw input.Error("a condition is on something that was removed");
    }
}
