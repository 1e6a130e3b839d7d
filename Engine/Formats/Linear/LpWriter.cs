namespace Boxstep;

/// <summary>Writes the CPLEX LP format, in the part of it that other solvers agree on.</summary>
internal sealed class LpWriter(LinearProgram program, TextWriter output)
{
    /// <summary>
    /// Few solvers read a row with two bounds, so it is written as two rows, the second with this after its name.
    /// <see cref="LpReader"/> joins them again. No name of the user's is written with a tilde.
    /// </summary>
    public const string UpperSuffix = "~upper";

    private const int LineLength = 100;

    private readonly ProgramNames names = new(program, Legalize, 255 - UpperSuffix.Length);
    private int column;

    /// <summary>What stands in a row without terms.</summary>
    private string ZeroTerm =>
        $"0 {(program.Variables.Count > 0 ? names[program.Variables.First()] : StandIns.Constant)}";

    public void Write()
    {
        output.WriteLine(program.Sense == Sense.Maximize ? "Maximize" : "Minimize");

        // Costs of zero are listed too: a reader numbers the variables as it meets them.
        Append($"{names.NewRow("cost")}:");
        foreach (var variable in program.Variables)
            Append($"{Signed(program.GetCost(variable))} {names[variable]}");
        EndLine(StandIns.NeedsConstant(program) ? $"{Signed(program.ObjectiveConstant)} {StandIns.Constant}" : null);

        output.WriteLine("Subject To");
        foreach (var constraint in program.Constraints)
            WriteConstraint(constraint);
        if (program.Constraints.Count == 0)
            EndLine($"{StandIns.EmptyRow}: {ZeroTerm} >= 0");
        output.WriteLine("Bounds");
        foreach (var variable in program.Variables)
        {
            var (lower, upper, _) = FileConditions.BoundsOf(program, variable);
            WriteBounds(names[variable], lower, upper);
        }

        if (StandIns.NeedsConstant(program))
            WriteBounds(StandIns.Constant, 1, 1);
        WriteList("General", program.IsInteger);
        WriteList("Semi-Continuous", variable => FileConditions.BoundsOf(program, variable).IsSemiContinuous);
        WriteSets();
        output.WriteLine("End");
    }

    private static string Legalize(string name)
    {
        var legal = string.Concat(name.Select(letter => letter switch
        {
            '[' => '(',
            ']' => ')',
            _ => char.IsAsciiLetterOrDigit(letter) || "!\"#$%&(),.;?@_`'{}|".Contains(letter) ? letter : '_',
        }));

        // Readers that leave numbers to the C library see one at the start of "inflow" and "nanometres".
        var isMisleading = legal[0] is '.' or ',' or ';' or (>= '0' and <= '9')
            || legal.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
            || legal.StartsWith("nan", StringComparison.OrdinalIgnoreCase)
            || TextScanner.Is(legal, "free") || TextScanner.Is(legal, "subject")
            || LpKeyword.Find(legal).Section != LpSection.None;
        return isMisleading ? $"_{legal}" : legal;
    }

    private static string Signed(double value) => $"{(value < 0 ? '-' : '+')} {NumberText.Format(Math.Abs(value))}";

    private void WriteConstraint(Constraint constraint)
    {
        foreach (var (name, lower, upper, indicator) in FileConditions.RowsOf(program, constraint, names))
        {
            var condition = indicator is { } given ? $" {names[given.Binary]} = {(given.Value ? 1 : 0)} ->" : "";
            if (lower == upper)
            {
                WriteRow($"{name}:{condition}", constraint, "=", lower);
            }
            else if (double.IsInfinity(lower) && double.IsFinite(upper))
            {
                WriteRow($"{name}:{condition}", constraint, "<=", upper);
            }
            else
            {
                WriteRow($"{name}:{condition}", constraint, ">=", lower);
                if (double.IsFinite(upper))
                    WriteRow($"{name}{UpperSuffix}:{condition}", constraint, "<=", upper);
            }
        }
    }

    private void WriteList(string heading, Func<Variable, bool> isListed)
    {
        if (program.Variables.Any(isListed))
            output.WriteLine(heading);
        foreach (var variable in program.Variables.Where(isListed))
            EndLine(names[variable]);
    }

    private void WriteSets()
    {
        var sets = FileConditions.SetsOf(program);
        if (sets.Count > 0)
            output.WriteLine("SOS");
        foreach (var (type, members) in sets)
        {
            Append($"{names.NewSet("set")}: S{type}::");
            for (var k = 0; k < members.Length; k++)
                Append($"{names[members[k]]}:{k + 1}");
            EndLine(null);
        }
    }

    private void WriteRow(string start, Constraint constraint, string relation, double side)
    {
        Append(start);
        var terms = program.GetRow(constraint);
        foreach (var (variable, coefficient) in terms)
            Append($"{Signed(coefficient)} {names[variable]}");
        if (terms.Length == 0)
            Append(ZeroTerm);
        EndLine($"{relation} {FileBounds.Format(side)}");
    }

    private void WriteBounds(string name, double lower, double upper)
    {
        var bounds = (lower, upper) switch
        {
            (0, double.PositiveInfinity) => null,
            (double.NegativeInfinity, double.PositiveInfinity) => $"{name} free",
            (_, double.PositiveInfinity) => $"{name} >= {NumberText.Format(lower)}",
            _ when lower == upper => $"{name} = {NumberText.Format(lower)}",
            _ => $"{NumberText.Format(lower)} <= {name} <= {NumberText.Format(upper)}",
        };
        if (bounds is not null)
            EndLine(bounds);
    }

    private void Append(string piece)
    {
        if (column > 0 && column + piece.Length >= LineLength)
            EndLine(null);
        output.Write(' ');
        output.Write(piece);
        column += 1 + piece.Length;
    }

    private void EndLine(string? lastPiece)
    {
        if (lastPiece is not null)
            Append(lastPiece);
        output.WriteLine();
        column = 0;
    }
}
