namespace Boxstep;

/// <summary>
/// The contents of a program's snapshot. Beside the names and numbers they keep the slots, and the order of the entries
/// in each row and column, which decide the ties of a solve.
/// </summary>
internal static class ProgramSnapshotFormat
{
    public static void Write(LinearProgram program, SnapshotWriter output)
    {
        output.Text(program.Name);
        output.Flag(program.Sense == Sense.Maximize);
        output.Number(program.ObjectiveConstant);
        WriteSlots(program.Rows, output);
        WriteSlots(program.Columns, output);
        foreach (var row in program.Rows.InOrder())
            WriteItem(program.Rows, row, output);
        foreach (var x in program.Variables)
        {
            WriteItem(program.Columns, x.Slot, output);
            output.Number(program.GetCost(x));
            output.Flag(program.IsInteger(x));
            var column = program.Matrix.Column(x.Slot);
            output.Integer(column.Length);
            for (var k = 0; k < column.Length; k++)
            {
                output.Integer(column.Indices[k]);
                output.Integer(program.Matrix.OffsetsInRows(x.Slot)[k]);
                output.Number(column.Values[k]);
            }
        }

        ConditionSnapshotFormat.Write(program, output);
    }

    public static LinearProgram Read(SnapshotReader input)
    {
        var program = new LinearProgram { Name = input.Text(), Sense = input.Flag() ? Sense.Maximize : Sense.Minimize };
        program.ObjectiveConstant = input.Finite();
        var (rowCount, columnCount) = (ReadSlots(program.Rows, input), ReadSlots(program.Columns, input));
        program.FollowSlots();
        var offsets = new List<(int Column, int[] InRows)>();
        try
        {
            for (var i = 0; i < rowCount; i++)
                program.AddConstraint(input.Number(), input.Number(), input.Text());
            for (var j = 0; j < columnCount; j++)
                offsets.Add(ReadVariable(program, input));
            ConditionSnapshotFormat.Read(program, input);
        }
        catch (ArgumentException)
        {
            throw input.Error("a name is repeated, or a bound or a condition is invalid");
        }

        foreach (var (column, inRows) in offsets)
        {
            for (var k = 0; k < inRows.Length; k++)
            {
                var row = program.Matrix.Column(column).Indices[k];
                input.Require(inRows[k] < program.Matrix.Row(row).Length, "an entry lies beyond its row");
                program.Matrix.MoveInRow(column, k, inRows[k]);
            }
        }

        return program;
    }

    /// <summary>
    /// The held slots by age, and then the free ones: the order in which a new table has to take them.
    /// </summary>
    private static void WriteSlots(SlotTable table, SnapshotWriter output)
    {
        output.Many<int>([.. table.InOrder(), .. table.FreeSlots], output.Integer);
        output.Integer(table.Count);
    }

    private static void WriteItem(SlotTable table, int slot, SnapshotWriter output)
    {
        output.Number(table.Lower(slot));
        output.Number(table.Upper(slot));
        output.Text(table.Name(slot));
    }

    private static int ReadSlots(SlotTable table, SnapshotReader input)
    {
        var order = input.Many(() => input.Below(int.MaxValue));
        input.Require(order.Order().SequenceEqual(Enumerable.Range(0, order.Length)), "a slot is missing");
        table.Prepare(order);
        return input.Below(order.Length + 1);
    }

    private static (int Column, int[] InRows) ReadVariable(LinearProgram program, SnapshotReader input)
    {
        var (lower, upper, name, cost) = (input.Number(), input.Number(), input.Text(), input.Finite());
        var (isInteger, length) = (input.Flag(), input.Count());
        var (rows, offsets, values) = (new Constraint[length], new int[length], new double[length]);
        for (var k = 0; k < length; k++)
        {
            var row = input.Below(program.Rows.SlotCount);
            input.Require(program.Rows.IsHeld(row), "an entry lies in no row");
            (rows[k], offsets[k], values[k]) = (program.ConstraintAt(row), input.Below(int.MaxValue), input.Finite());
        }

        var x = program.AddVariable(cost, lower, upper, rows, values, name);
        input.Require(program.Matrix.Column(x.Slot).Length == length, "an entry is zero, or repeated");
        program.SetInteger(x, isInteger);
        return (x.Slot, offsets);
    }
}
