using System.Buffers;
using System.Runtime.InteropServices;

namespace Boxstep.Cli;

/// <summary>
/// Collects the numbers of a sheet, which may have decimal points or decimal commas, and grouped thousands. A cell such
/// as 1,250 fits both; it is settled at the end, by the cells that fit only one.
/// </summary>
/// <param name="statedMark">The decimal mark, if the user named it.</param>
internal sealed class SheetNumbers(TextScanner text, char separator, char? statedMark)
{
    private static readonly SearchValues<char> SpacesInNumbers = SearchValues.Create(" \u00A0\u202F\u2009'’");

    private readonly List<double> values = [];
    private readonly List<(int Index, double WithComma)> undecided = [];
    private (string Cell, int Line) firstUndecided;
    private (char? Mark, string Reason) decided = (statedMark, "--decimal names");

    /// <summary>Appends a cell's number, and returns its reading so far, whose sign at least is right.</summary>
    public double Add(SheetRow row, int column, string heading)
    {
        var cell = row[column];
        var (withPoint, withComma) = (Parse(cell, '.', ','), Parse(cell, ',', '.'));
        if (withPoint is null && withComma is null)
        {
            var found = cell.Length == 0 ? "is empty" : $"holds {TextScanner.Quote(cell)}";
            throw text.Error($"the column {TextScanner.Quote(heading)} needs a finite number, but {found}", row.Line);
        }

        if (withPoint is null || withComma is null)
        {
            Decide(withPoint is null ? ',' : '.', cell, row.Line);
        }
        else if (withPoint != withComma)
        {
            firstUndecided = undecided.Count == 0 ? (cell, row.Line) : firstUndecided;
            undecided.Add((values.Count, withComma.Value));
        }
        values.Add(withPoint ?? withComma!.Value);
        return values[^1];
    }

    /// <summary>All the numbers, in the order in which they were added.</summary>
    public ReadOnlySpan<double> Finish()
    {
        if (undecided.Count > 0 && (decided.Mark ?? MarkBySeparator()) == ',')
        {
            foreach (var (index, withComma) in undecided)
                values[index] = withComma;
        }
        return CollectionsMarshal.AsSpan(values);
    }

    private static double? Parse(string cell, char mark, char grouping)
    {
        var whole = cell.AsSpan(0, cell.IndexOf(mark) is >= 0 and var end ? end : cell.Length);
        var fraction = cell.AsSpan(Math.Min(whole.Length + 1, cell.Length));
        var group = whole.Contains(grouping) ? whole.IndexOf(grouping) : whole.IndexOfAny(SpacesInNumbers);
        if (group >= 0 && !IsGrouped(whole.TrimStart("+-\u2212"), whole[group]))
            return null;

        if (group >= 0 || (mark == ',' && whole.Length < cell.Length))
            cell = $"{(group < 0 ? whole : whole.ToString().Replace($"{whole[group]}", ""))}.{fraction}";
        return NumberText.TryParse(cell, out var value) && double.IsFinite(value) ? value : null;
    }

    private static bool IsGrouped(ReadOnlySpan<char> digits, char grouping)
    {
        var isGrouped = digits is [>= '1' and <= '9', ..] && digits.Length % 4 != 0;
        for (var i = 0; i < digits.Length; i++)
            isGrouped &= (digits.Length - i) % 4 == 0 ? digits[i] == grouping : char.IsAsciiDigit(digits[i]);
        return isGrouped;
    }

    private void Decide(char mark, string cell, int line)
    {
        if (decided.Mark is null)
            decided = (mark, $"{TextScanner.Quote(cell)} in line {line} shows");
        if (decided is var (known, reason) && known != mark)
            throw text.Error($"{TextScanner.Quote(cell)} does not fit the decimal mark '{known}' that {reason}", line);
    }

    // Where commas separate the cells, a point is decimal. With tabs it most likely is.
    private char MarkBySeparator()
    {
        var (cell, line) = firstUndecided;
        var doubt = $"{TextScanner.Quote(cell)} may have decimals or thousands";
        const string Remedy = "--decimal point or --decimal comma";
        if (separator == ';' || cell.Contains(','))
            throw text.Error($"{doubt}; say which with {Remedy}", line);
        if (separator != ',')
            text.Warn($"{doubt}, and is read with decimals; be sure with {Remedy}", line);
        return '.';
    }
}
