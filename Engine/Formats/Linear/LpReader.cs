using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>Reads the CPLEX LP format. Variables are numbered in the order of their first mention.</summary>
internal sealed class LpReader
{
    private readonly TextScanner text;
    private readonly LpTokens tokens;
    private readonly LpHeadings headings;
    private readonly FileConditions conditions;
    private readonly LinearProgram program = new();
    private readonly NameIndex names = new();
    private readonly List<Variable> variables = [];
    private readonly Dictionary<Variable, int> negativeUpperAt = [];
    private readonly List<Variable> terms = [];
    private readonly List<double> coefficients = [];
    private Constraint? lastConstraint;

    /// <param name="text">The file.</param>
    /// <param name="allowsConditions">Whether it may have <see cref="LogicalConditions"/>.</param>
    public LpReader(TextScanner text, bool allowsConditions)
    {
        (this.text, tokens, conditions) = (text, new LpTokens(text), new FileConditions(text, allowsConditions));
        headings = new LpHeadings(text, tokens, names);
    }

    public LinearProgram Read()
    {
        text.CommentMarker = "\\";
        ReadObjective();
        while (headings.Section != LpSection.End)
        {
            if (tokens.Ahead.IsEmpty)
                throw text.Error("'End' is missing: the file is cut short");
            if (!headings.TryEnter())
                ReadStatement();
        }

        if (!tokens.Ahead.IsEmpty)
            text.Warn("the text after 'End' is left out");
        text.SkipToEnd();
        foreach (var (variable, line) in negativeUpperAt.Where(entry => program.GetLower(entry.Key) == 0))
        {
            var name = TextScanner.Quote($"{variable}");
            var both = TextScanner.Quote($"-inf <= {variable} <= {NumberText.Format(program.GetUpper(variable))}");
            text.Warn(
                $"{name} has a negative upper bound, and in an LP file its lower bound stays 0; " +
                $"OR-Tools means no lower bound by this, which is written {both}", line);
        }
        conditions.ApplyTo(program);
        StandIns.RemoveConstant(program);
        StandIns.RemoveEmptyRow(program);
        return program;
    }

    private void ReadObjective()
    {
        var (sense, length) = LpKeyword.Find(tokens.Ahead);
        if (tokens.Ahead is ['/', '*' or '/', ..] || tokens.Ahead[length..].TrimStart() is [':', .., ';'])
            throw text.Error("this is the LP format of lp_solve, not of CPLEX; write the model as MPS");
        if (sense is not (LpSection.Minimize or LpSection.Maximize))
            throw tokens.Expected("'Minimize' or 'Maximize'");

        program.Sense = sense == LpSection.Maximize ? Sense.Maximize : Sense.Minimize;
        headings.Enter(sense, length);
        tokens.TrySkip(':');
        if (LpKeyword.Find(tokens.Ahead).Section != LpSection.Constraints || !headings.AtEndOfObjective)
            tokens.TryLabel();
        program.ObjectiveConstant = Finite(ReadTerms());
        for (var k = 0; k < terms.Count; k++)
            program.SetCost(terms[k], Finite(program.GetCost(terms[k]) + coefficients[k]));
    }

    private void ReadStatement()
    {
        switch (headings.Section)
        {
            case LpSection.Constraints: ReadConstraint(tokens.TryLabel()); break;
            case LpSection.Bounds: ReadBound(); break;
            case LpSection.Integers or LpSection.Binaries or LpSection.SemiContinuous: ReadListed(); break;
            case LpSection.Sets: ReadPartOfSet(); break;
            default: throw tokens.Expected("+, - or 'Subject To'");
        }
    }

    /// <summary>
    /// Reads a sum into <see cref="terms"/> and <see cref="coefficients"/>, and returns its constant.
    /// </summary>
    private double ReadTerms()
    {
        terms.Clear();
        coefficients.Clear();
        var constant = 0.0;
        for (var first = true; ; first = false)
        {
            var sign = tokens.Sign();
            if (sign == 0 && (!first || headings.AtEndOfObjective || tokens.AtRelation))
                return constant;

            var hasNumber = tokens.TryNumber(out var number);
            var value = (sign < 0 ? -1 : 1) * (hasNumber ? number : 1);
            if (hasNumber && !tokens.TrySkip('*') && (!tokens.AtName || headings.AtEndOfObjective))
            {
                constant += value;
                continue;
            }
            terms.Add(ReadVariable());
            coefficients.Add(Finite(value));
        }
    }

    /// <param name="name">Its label.</param>
    /// <param name="condition">The variable and the value before its arrow, once those have been read.</param>
    private void ReadConstraint(string? name, (Variable Binary, double Value)? condition = null)
    {
        var line = text.LineNumber;
        var constant = ReadTerms();
        var relation = tokens.Relation();
        var (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
        if (terms.Count == 0 && !tokens.AtLastNumber)
        {
            // A range: lower <= terms <= upper.
            Impose(ref lower, ref upper, Mirror(relation), FileBounds.Widen(constant));
            constant = ReadTerms();
            if (relation == '=' || !tokens.AtRelation || tokens.Relation() != relation)
                throw text.Error("a constraint has its variables on the left, or between two <= or two >=", line);
        }

        Impose(ref lower, ref upper, relation, tokens.Bound());
        if (!text.AtEndOfLine && tokens.Ahead is ['-', '>', ..])
        {
            if (condition is not null || relation != '=' || coefficients is not [1] || constant != 0)
                throw text.Error("an indicator constraint has the form 'binary = 0 or 1 -> constraint'");
            text.Skip(2);
            ReadConstraint(name, (terms[0], upper));
            return;
        }

        if (!text.AtEndOfLine && !tokens.AtLabel)
        {
            throw tokens.Ahead is ['<', '-', ..]
                ? text.Error("of the indicator constraints, only those with '->' are supported")
                : text.Error($"the right-hand side must be one number, but {TextScanner.Quote(text.Rest)} follows it");
        }
        AddConstraint(name, lower - Finite(constant), upper - constant, line, condition);
    }

    private void AddConstraint(
        string? name, double lower, double upper, int line, (Variable Binary, double Value)? condition)
    {
        if (name is not null && program.TryGetConstraint(name, out _))
            throw text.Error($"there are two rows named {TextScanner.Quote(name)}", line);
        CheckBounds(lower, upper);
        Finite(coefficients.Sum(Math.Abs));
        if (double.IsInfinity(lower) && lastConstraint is { } last && IsUpperHalfOf(last, name)
            && conditions.ConditionOf(last) == condition)
        {
            program.SetUpper(last, upper);
            return;
        }
        lastConstraint = program.AddConstraint(
            lower, upper, CollectionsMarshal.AsSpan(terms), CollectionsMarshal.AsSpan(coefficients), name);
        if (condition is var (binary, value))
            conditions.AddIndicator(lastConstraint.Value, binary, value);
    }

    /// <summary>
    /// Whether the terms just read are the second of the two rows that <see cref="LpWriter"/> makes of a range.
    /// </summary>
    private bool IsUpperHalfOf(Constraint last, string? name) =>
        name is not null && name.EndsWith(LpWriter.UpperSuffix, StringComparison.Ordinal)
        && name == program.GetName(last) + LpWriter.UpperSuffix && double.IsInfinity(program.GetUpper(last))
        && program.GetRow(last).SequenceEqual(terms.Zip(coefficients).Where(term => term.Second != 0));

    private void ReadBound()
    {
        (char Relation, double Value)? left = null;
        if (!tokens.AtVariable)
        {
            var value = tokens.Bound();
            left = (Mirror(tokens.Relation()), value);
        }

        var variable = ReadVariable(doubtIfNew: "has a bound");
        var (lower, upper) = (program.GetLower(variable), program.GetUpper(variable));
        if (left is { } bound)
            Impose(ref lower, ref upper, bound.Relation, bound.Value);
        if (left is null && tokens.TryKeyword("free"))
        {
            (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
        }
        else if (left is null || tokens.AtRelation)
        {
            var relation = tokens.Relation();
            if (left is { } first && (first.Relation == '=' || first.Relation != Mirror(relation)))
                throw text.Error("a variable between two bounds needs two <= or two >=");
            Impose(ref lower, ref upper, relation, tokens.Bound());
        }

        CheckBounds(lower, upper);
        program.SetBounds(variable, lower, upper);
        if (upper < 0 && left is null)
            negativeUpperAt[variable] = text.LineNumber;
    }

    private void ReadListed()
    {
        headings.RefuseUnknownHeading();
        var mayBeEnd = headings.AtBareEnd;
        var isSemiContinuous = headings.Section == LpSection.SemiContinuous;
        var variable = ReadVariable(isSemiContinuous ? "is listed as semi-continuous" : "is listed as a whole number");
        if (mayBeEnd && tokens.Ahead.IsEmpty)
        {
            headings.End();
            return;
        }

        if (isSemiContinuous)
            conditions.AddSemiContinuous(variable);
        else
            program.SetInteger(variable, true);
        var (lower, upper) = (program.GetLower(variable), program.GetUpper(variable));
        if (headings.Section == LpSection.Binaries)
            program.SetBounds(variable, Math.Max(0, lower), Math.Min(1, upper));
    }

    /// <summary>Reads one of the parts of <c>name: S1:: x:1 y:2</c>, each of which starts as a label does.</summary>
    private void ReadPartOfSet()
    {
        var label = tokens.TryLabel() ?? throw tokens.Expected("'S1::', 'S2::', or a variable and its weight as 'x:1'");
        if (tokens.TrySkip(':'))
        {
            conditions.StartSet(FileConditions.SetType(label) is > 0 and var type
                ? type
                : throw text.Error($"a special ordered set is S1 or S2, not {TextScanner.Quote(label)}"));
        }
        else if (!tokens.AtSetType)
        {
            conditions.AddToSet(FindOrAdd(label, doubtIfNew: "is in a special ordered set"), Finite(tokens.Bound()));
        }
    }

    private Variable ReadVariable(string? doubtIfNew = null) => FindOrAdd(tokens.Name(), doubtIfNew);

    /// <param name="word">The variable's name.</param>
    /// <param name="doubtIfNew">What a warning says of the name if it is new; null where new names are usual.</param>
    private Variable FindOrAdd(ReadOnlySpan<char> word, string? doubtIfNew)
    {
        if (names.IndexOf(word) is >= 0 and var index)
            return variables[index];

        var name = text.ToName(word);
        if (doubtIfNew is not null)
            text.Warn($"{TextScanner.Quote(name)} {doubtIfNew}, but is in neither the objective nor a constraint");
        names.TryAdd(name);
        variables.Add(program.AddVariable(name: name));
        return variables[^1];
    }

    private static char Mirror(char relation) => relation switch { '<' => '>', '>' => '<', _ => '=' };

    private static void Impose(ref double lower, ref double upper, char relation, double value) =>
        (lower, upper) = (relation == '<' ? lower : value, relation == '>' ? upper : value);

    private void CheckBounds(double lower, double upper)
    {
        if (!FileBounds.AreValid(lower, upper))
            throw text.Error(FileBounds.Invalid);
    }

    private double Finite(double value) =>
        double.IsFinite(value) ? value : throw text.Error("coefficients and constants must be finite");
}
