namespace Boxstep;

/// <summary>The columns' bounds, whose defaults depend on what the whole BOUNDS section leaves unsaid.</summary>
internal sealed class MpsBounds(TextScanner text)
{
    private readonly List<Column> columns = [];

    /// <summary>Whether a kind of bound is followed by a value. Some writers give BV and FR one too.</summary>
    public static bool NeedsValue(string kind) => kind is not ("FR" or "MI" or "PL" or "BV");

    public void AddColumn(bool isInteger) => columns.Add(new Column { IsInteger = isInteger });

    public void Set(int column, string kind, double value)
    {
        var old = columns[column] with { Line = text.LineNumber };
        columns[column] = kind switch
        {
            "LO" => old with { Lower = value },
            "UP" or "SC" => old with { Upper = value },
            "FX" => old with { Lower = value, Upper = value },
            "FR" => old with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity },
            "MI" => old with { Lower = double.NegativeInfinity },
            "PL" => old with { Upper = double.PositiveInfinity },
            "BV" => old with { Lower = 0, Upper = 1, IsInteger = true },
            "LI" => old with { Lower = value, IsInteger = true },
            "UI" or "SI" => old with { Upper = value, IsInteger = true },
            _ => throw text.Error(
                $"{TextScanner.Quote(kind)} is none of LO, UP, FX, FR, MI, PL, BV, LI, UI, SC and SI"),
        };
        if (!FileBounds.AreValid(columns[column].Lower ?? 0, columns[column].Upper ?? 0))
            throw text.Error(FileBounds.Invalid);
        var (lower, upper) = (columns[column].Lower, columns[column].Upper);
        if ((old.Lower ?? lower) != lower || (old.Upper ?? upper) != upper)
            text.Warn("this bound replaces an earlier one of the column; some solvers keep the first");
    }

    /// <returns>How many integer columns have no bounds, and so lie in [0, 1].</returns>
    public int ApplyTo(LinearProgram program)
    {
        var binaries = 0;
        foreach (var (variable, column) in program.Variables.Zip(columns))
        {
            var isBinary = column is { IsInteger: true, Lower: null, Upper: null };
            var isNegative = column is { Lower: null, Upper: < 0 };
            if (isNegative)
            {
                var name = TextScanner.Quote($"{variable}");
                text.Warn($"{name} has a negative upper bound and no lower one, which becomes -inf", column.Line);
            }
            program.SetBounds(
                variable,
                column.Lower ?? (isNegative ? double.NegativeInfinity : 0),
                column.Upper ?? (isBinary ? 1 : double.PositiveInfinity));
            program.SetInteger(variable, column.IsInteger);
            binaries += isBinary ? 1 : 0;
        }

        return binaries;
    }

    private readonly record struct Column(double? Lower, double? Upper, bool IsInteger, int Line);
}
