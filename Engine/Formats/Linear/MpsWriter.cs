using System.Globalization;

namespace Boxstep;

/// <summary>
/// Writes MPS. Fields stand in the card's columns wherever they fit, so most files suit either layout.
/// </summary>
internal sealed class MpsWriter
{
    private const int FixedNumberLength = 12;

    private readonly LinearProgram program;
    private readonly TextWriter output;
    private readonly MpsLayout layout;
    private readonly ProgramNames names;
    private readonly string objective;
    private readonly string sideSet, rangeSet, boundSet, markerName;
    private readonly Row[][] rows;

    public MpsWriter(LinearProgram program, TextWriter output, MpsLayout layout)
    {
        (this.program, this.output, this.layout) = (program, output, layout);
        names = MpsNames.Portable(program, layout);
        objective = names.NewRow("COST");
        rows = new Row[program.Rows.SlotCount][];
        foreach (var row in program.Constraints)
        {
            rows[row.Slot] = [.. FileConditions.RowsOf(program, row, names).SelectMany(part =>
                RowsFor(part.Name, part.Lower, part.Upper).Select(line => line with { Indicator = part.Indicator }))];
        }

        // A set's name is optional, so readers tell it from a row or a column by looking it up.
        (sideSet, rangeSet, boundSet) = (names.NewSet("RHS"), names.NewSet("RANGE"), names.NewSet("BOUND"));
        markerName = names.NewSet("MARKER");
    }

    private IEnumerable<Row> AllRows => program.Constraints.SelectMany(constraint => rows[constraint.Slot]);

    public void Write()
    {
        output.WriteLine($"NAME          {MpsNames.Legalize(program.Name ?? "", MpsLayout.Fixed)}".TrimEnd());
        if (program.Sense == Sense.Maximize)
        {
            output.WriteLine("OBJSENSE");
            output.WriteLine("    MAX");
        }

        output.WriteLine("ROWS");
        output.WriteLine($" N  {objective}");
        foreach (var row in AllRows)
            output.WriteLine($" {row.Kind}  {row.Name}");
        output.WriteLine("COLUMNS");
        foreach (var variable in program.Variables)
        {
            WriteMarker(variable, "INTORG");
            WriteColumn(variable);
            WriteMarker(variable, "INTEND");
        }
        if (StandIns.NeedsConstant(program))
            WriteLine("", StandIns.Constant, objective, program.ObjectiveConstant);
        WriteSides();
        output.WriteLine("BOUNDS");
        foreach (var variable in program.Variables)
            WriteBounds(names[variable], FileConditions.BoundsOf(program, variable), IsInteger(variable));
        if (StandIns.NeedsConstant(program))
            WriteBounds(StandIns.Constant, (1, 1, false), isInteger: false);
        WriteConditions();
        output.WriteLine("ENDATA");

        bool IsInteger(Variable variable) => program.IsInteger(variable);

        void WriteMarker(Variable variable, string marker)
        {
            if (IsInteger(variable))
                output.WriteLine($"    {markerName,-8}  'MARKER'                 '{marker}'");
        }
    }

    // A range is stored as a width. Anchored at the bound nearer to zero, it loses at most the other's last digit.
    // Crossed bounds have no width, and take two rows.
    private Row[] RowsFor(string name, double lower, double upper) => (lower, upper) switch
    {
        (double.NegativeInfinity, double.PositiveInfinity) => [new(name, 'N', 0)],
        (double.NegativeInfinity, _) => [new(name, 'L', upper)],
        (_, double.PositiveInfinity) => [new(name, 'G', lower)],
        _ when lower == upper => [new(name, 'E', lower)],
        _ when lower > upper => [new(name, 'G', lower), new(names.NewRow(name), 'L', upper)],
        _ when Math.Abs(lower) <= Math.Abs(upper) => [new(name, 'G', lower, upper - lower)],
        _ => [new(name, 'L', upper, upper - lower)],
    };

    private void WriteColumn(Variable variable)
    {
        var entries = program.GetColumn(variable);
        if (program.GetCost(variable) != 0 || entries.Length == 0)
            WriteLine("", names[variable], objective, program.GetCost(variable));
        foreach (var (constraint, coefficient) in entries)
        {
            foreach (var row in rows[constraint.Slot])
                WriteLine("", names[variable], row.Name, coefficient);
        }
    }

    private void WriteSides()
    {
        output.WriteLine("RHS");
        foreach (var row in AllRows.Where(row => row.Side != 0))
            WriteLine("", sideSet, row.Name, row.Side);
        if (AllRows.Any(row => row.Range != 0))
            output.WriteLine("RANGES");
        foreach (var row in AllRows.Where(row => row.Range != 0))
            WriteLine("", rangeSet, row.Name, row.Range);
    }

    private void WriteConditions()
    {
        var sets = FileConditions.SetsOf(program);
        if (sets.Count > 0)
            output.WriteLine("SOS");
        foreach (var (type, members) in sets)
        {
            output.WriteLine($" S{type} {names.NewSet("SET")}");
            for (var k = 0; k < members.Length; k++)
                WriteLine("", names[members[k]], "", k + 1);
        }

        if (AllRows.Any(row => row.Indicator is not null))
            output.WriteLine("INDICATORS");
        foreach (var row in AllRows)
        {
            if (row.Indicator is { } indicator)
                WriteLine("IF", row.Name, names[indicator.Binary], indicator.Value ? 1 : 0);
        }
    }

    private void WriteBounds(string column, (double Lower, double Upper, bool IsSemiContinuous) bounds, bool isInteger)
    {
        var (lower, upper, isSemiContinuous) = bounds;
        if (isSemiContinuous)
        {
            WriteLine("LO", boundSet, column, lower);
            WriteLine("SC", boundSet, column, upper);
            return;
        }

        if (lower == upper)
        {
            WriteLine("FX", boundSet, column, lower);
            return;
        }

        if (double.IsInfinity(lower))
            output.WriteLine($" {(double.IsInfinity(upper) ? "FR" : "MI")} {boundSet,-8}  {column}");
        else if (lower != 0 || upper < 0)
            WriteLine("LO", boundSet, column, lower);
        if (double.IsFinite(upper))
            WriteLine("UP", boundSet, column, upper);
        else if (isInteger && double.IsFinite(lower))
            output.WriteLine($" PL {boundSet,-8}  {column}"); // Left unsaid, it would be 1.
    }

    private void WriteLine(string kind, string first, string second, double value) =>
        output.WriteLine($" {kind,-2} {first,-8}  {second,-8}  {Format(value)}");

    private string Format(double value)
    {
        var text = FileBounds.Format(value);
        for (var digits = FixedNumberLength; layout == MpsLayout.Fixed && text.Length > FixedNumberLength; digits--)
            text = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        return text;
    }

    private readonly record struct Row(
        string Name, char Kind, double Side, double Range = 0, Indicator? Indicator = null);
}
