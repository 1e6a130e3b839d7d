using System.Globalization;

namespace Boxstep;

/// <summary>Numbers as files spell them, whatever the culture.</summary>
internal static class NumberText
{
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// Reads a decimal number with an optional exponent (E, or Fortran's D), or a signed <c>inf</c> or
    /// <c>infinity</c>. NaN is no number.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        var negative = text is ['-' or '\u2212', ..];
        var unsigned = negative || text is ['+', ..] ? text[1..] : text;
        var parsed = TryParseShortDecimal(unsigned, out value) || TryParseAnyUnsigned(unsigned, out value);
        value = negative ? 0 - value : value;
        return parsed;
    }

    /// <summary>The shortest text that reads back as the same value; <c>inf</c> and <c>-inf</c> if infinite.</summary>
    public static string Format(double value) => value switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        0 => "0",
        _ => value.ToString("R", CultureInfo.InvariantCulture),
    };

    // Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly (Clinger, 1990).
    private static bool TryParseShortDecimal(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.Length > 15)
            return false;

        long digits = 0;
        var point = -1;
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
                digits = 10 * digits + (text[i] - '0');
            else if (text[i] == '.' && point < 0)
                point = i;
            else
                return false;
        }

        value = point < 0 ? digits : digits / PowersOfTen[text.Length - 1 - point];
        return text.Length > (point < 0 ? 0 : 1);
    }

    private static bool TryParseAnyUnsigned(ReadOnlySpan<char> text, out double value)
    {
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (text is not [(>= '0' and <= '9') or '.', ..])
        {
            value = double.PositiveInfinity;
            return text.Equals("inf", StringComparison.OrdinalIgnoreCase)
                || text.Equals("infinity", StringComparison.OrdinalIgnoreCase);
        }

        var fortranExponent = text.IndexOfAny('D', 'd');
        if (fortranExponent >= 0)
            text = string.Concat(text[..fortranExponent], "E", text[(fortranExponent + 1)..]);
        return double.TryParse(text, Style, CultureInfo.InvariantCulture, out value);
    }
}
