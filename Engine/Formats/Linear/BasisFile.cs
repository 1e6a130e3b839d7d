namespace Boxstep;

/// <summary>
/// Reads and writes a solver's basis in the MPS basis format. Variables and constraints go by the names that
/// <see cref="MpsFile"/> writes for them.
/// </summary>
/// <remarks>
/// The format lists what differs from the basis of all rows. <c>XL column row</c> and <c>XU column row</c> make the
/// column basic, and put the row's activity at its lower or upper bound. <c>UL column</c> and <c>LL column</c> put a
/// column at its upper or lower bound.
/// </remarks>
public static class BasisFile
{
    /// <summary>
    /// Makes the next solve start from the basis in a file. A refused file leaves the solver unchanged.
    /// </summary>
    /// <exception cref="InputFormatException">The text is no basis of the solver's program.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static void Read(TextSource source, SimplexSolver solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        using var text = new TextScanner(source) { CommentLineMarker = '*' };
        var basis = new BasisReader(text, solver.Program);
        foreach (var variable in solver.Program.Variables)
            solver.SetBasisStatus(variable, basis.Columns.GetValueOrDefault(variable, BasisStatus.AtLower));
        foreach (var constraint in solver.Program.Constraints)
            solver.SetBasisStatus(constraint, basis.Rows.GetValueOrDefault(constraint, BasisStatus.Basic));
    }

    /// <summary>Writes a file, whole or not at all, and gzipped if its name ends in <c>.gz</c>.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(SimplexSolver solver, string path)
    {
        ArgumentNullException.ThrowIfNull(solver);
        OutputFile.WriteText(path, output => Write(solver, output));
    }

    /// <summary>Writes the text of a file.</summary>
    public static void Write(SimplexSolver solver, TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentNullException.ThrowIfNull(output);
        var names = MpsNames.Portable(solver.Program, MpsLayout.Free);
        var tightRows = new Queue<Constraint>(
            solver.Program.Constraints.Where(constraint => solver.GetBasisStatus(constraint) != BasisStatus.Basic));
        output.WriteLine("NAME");
        foreach (var variable in solver.Program.Variables)
        {
            var status = solver.GetBasisStatus(variable);
            if (status == BasisStatus.AtUpper)
            {
                output.WriteLine($" UL {names[variable]}");
            }
            else if (status == BasisStatus.Basic && tightRows.TryDequeue(out var row))
            {
                var kind = solver.GetBasisStatus(row) == BasisStatus.AtUpper ? "XU" : "XL";
                output.WriteLine($" {kind} {names[variable],-8}  {names[row]}");
            }
        }
        output.WriteLine("ENDATA");
    }

    private sealed class BasisReader
    {
        private readonly TextScanner text;
        private readonly LinearProgram program;
        private readonly Dictionary<string, Variable> variables = [];
        private readonly Dictionary<string, Constraint> constraints = [];

        public BasisReader(TextScanner text, LinearProgram program)
        {
            (this.text, this.program) = (text, program);
            Learn(MpsNames.Legal(program, MpsLayout.Free));
            Learn(MpsNames.Portable(program, MpsLayout.Free));

            var fields = new MpsFields(text);
            while (text.NextLine())
            {
                fields.SplitFree();
                if (TextScanner.Is(fields[0], "ENDATA"))
                {
                    text.SkipToEnd();
                    return;
                }
                if (!TextScanner.Is(fields[0], "NAME"))
                    ReadLine(fields);
            }
            throw text.Error("ENDATA is missing: the file is cut short");
        }

        public Dictionary<Variable, BasisStatus> Columns { get; } = [];

        public Dictionary<Constraint, BasisStatus> Rows { get; } = [];

        private void Learn(ProgramNames names)
        {
            foreach (var variable in program.Variables)
                variables[names[variable]] = variable;
            foreach (var constraint in program.Constraints)
                constraints[names[constraint]] = constraint;
        }

        // Some solvers add the values as further fields.
        private void ReadLine(MpsFields fields)
        {
            var kind = fields[0].ToString().ToUpperInvariant();
            var hasRow = kind is "XL" or "XU";
            if (!(hasRow || kind is "LL" or "UL") || fields.Count < (hasRow ? 3 : 2))
                throw text.Error("expected XL or XU with a column and a row, or LL or UL with a column");
            if (fields.MayHoldSpacedName(hasRow ? 0b111 : 0b11))
                fields.SplitFixed();
            if (!AreKnown(fields, hasRow))
                fields.SplitFree();

            var bound = kind is "XU" or "UL" ? BasisStatus.AtUpper : BasisStatus.AtLower;
            if (!TryFind(fields[1].ToString(), out Variable variable))
                throw text.Error($"there is no column {TextScanner.Quote(fields[1])}");
            if (!Columns.TryAdd(variable, hasRow ? BasisStatus.Basic : bound))
                throw text.Error($"the column {TextScanner.Quote(fields[1])} appears twice");
            if (!hasRow)
                return;
            if (!TryFind(fields[2].ToString(), out Constraint constraint))
                throw text.Error($"there is no row {TextScanner.Quote(fields[2])}");
            if (!Rows.TryAdd(constraint, bound))
                throw text.Error($"the row {TextScanner.Quote(fields[2])} appears twice");
        }

        private bool AreKnown(MpsFields fields, bool hasRow) =>
            TryFind(fields[1].ToString(), out Variable _)
            && (!hasRow || TryFind(fields[2].ToString(), out Constraint _));

        private bool TryFind(string name, out Variable variable) =>
            variables.TryGetValue(name, out variable) || program.TryGetVariable(name, out variable);

        private bool TryFind(string name, out Constraint constraint) =>
            constraints.TryGetValue(name, out constraint) || program.TryGetConstraint(name, out constraint);
    }
}
