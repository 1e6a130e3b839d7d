namespace Boxstep;

/// <summary>The sections of an MPS file.</summary>
internal enum MpsSection
{
    None,
    Name,
    ObjectiveSense,
    ObjectiveName,
    Rows,
    Columns,
    RightHandSide,
    Ranges,
    Bounds,
    Sets,
    Indicators,
    End,
}

/// <summary>Recognises the lines that start a section.</summary>
internal static class MpsHeading
{
    /// <summary>
    /// The section that the current line starts, or <see cref="MpsSection.None"/> for a line of data.
    /// </summary>
    public static MpsSection Read(TextScanner text, MpsFields fields, MpsSection current)
    {
        var indented = char.IsWhiteSpace(text.Line[0]);
        var inPreamble = current < MpsSection.Rows;

        // Free MPS need not indent its data, and a line of data may start with a name such as RHS.
        if (!inPreamble && fields.Count > (indented ? 1 : 2))
            return MpsSection.None;

        var keyword = fields[0].ToString().ToUpperInvariant();
        var section = keyword switch
        {
            "NAME" => MpsSection.Name,
            "OBJSENSE" or "OBJSENS" => MpsSection.ObjectiveSense,
            "OBJNAME" => MpsSection.ObjectiveName,
            "ROWS" or "LAZYCONS" => MpsSection.Rows,
            "COLUMNS" => MpsSection.Columns,
            "RHS" => MpsSection.RightHandSide,
            "RANGES" => MpsSection.Ranges,
            "BOUNDS" => MpsSection.Bounds,
            "ENDATA" => MpsSection.End,
            "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" => throw Unsupported("quadratic terms"),
            "SOS" or "SETS" => MpsSection.Sets,
            "INDICATORS" => MpsSection.Indicators,
            "CSECTION" or "GENCONS" or "PWLOBJ" or "USERCUTS" => throw Unsupported("such constraints"),
            _ => MpsSection.None,
        };
        return section == current && fields.Count > 1 ? MpsSection.None : section;

        InputFormatException Unsupported(string what) =>
            text.Error($"the section {keyword} is not supported: a linear program has no {what}");
    }
}
