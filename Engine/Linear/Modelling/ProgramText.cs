using System.Text;

namespace Boxstep;

/// <summary>Prints expressions, constraints and programs for a person. What is long is cut short.</summary>
internal static class ProgramText
{
    private const int TermsShown = 12;
    private const int ItemsShown = 12;

    /// <summary>"2 x - y + 4". The terms of a repeated variable are added up.</summary>
    public static string Sum(IEnumerable<(Variable Variable, double Coefficient)> terms, double constant = 0)
    {
        var merged = terms.GroupBy(term => term.Variable, (x, same) => (x, Coefficient: same.Sum(t => t.Coefficient)))
            .Where(term => term.Coefficient != 0).ToList();
        var text = new StringBuilder();
        foreach (var (variable, coefficient) in merged.Take(TermsShown))
            Append(coefficient, (Math.Abs(coefficient) == 1 ? "" : Size(coefficient) + " ") + variable);
        if (merged.Count > TermsShown)
            text.Append(" + ").Append(ResultText.Count(merged.Count - TermsShown, "more term"));
        if (constant != 0 || merged.Count == 0)
            Append(constant, Size(constant));
        return text.ToString();

        void Append(double number, string term) =>
            text.Append(text.Length > 0 ? number < 0 ? " - " : " + " : number < 0 ? "-" : "").Append(term);

        static string Size(double number) => ResultText.Of(Math.Abs(number));
    }

    /// <summary>"body &lt;= 4", "body = 4", "1 &lt;= body &lt;= 4" and so on.</summary>
    public static string Between(double lower, string body, double upper) =>
        lower == upper ? $"{body} = {ResultText.Of(upper)}"
        : double.IsInfinity(lower) ? $"{body} <= {ResultText.Of(upper)}"
        : double.IsInfinity(upper) ? $"{body} >= {ResultText.Of(lower)}"
        : $"{ResultText.Of(lower)} <= {body} <= {ResultText.Of(upper)}";

    /// <summary>A constraint's terms, in the order of the variables' slots.</summary>
    public static string Body(LinearProgram program, Constraint row) =>
        Sum(program.GetRow(row).OrderBy(term => term.Variable.Slot));

    public static string Of(Indicator indicator, string body) =>
        $"{Between(indicator.Lower, body, indicator.Upper)} if {indicator.Binary} = {(indicator.Value ? 1 : 0)}";

    public static string OfThreshold(double threshold) =>
        $"is 0 or {(threshold > 0 ? ">=" : "<=")} {ResultText.Of(threshold)}";

    public static string Of(LinearProgram program, Constraint row)
    {
        var (lower, body, upper) = (program.GetLower(row), Body(program, row), program.GetUpper(row));
        var always = Between(lower, body, upper);
        return program.Conditions.GetIndicator(row) is not { } indicator ? $"{row}: {always}"
            : double.IsInfinity(lower) && double.IsInfinity(upper) ? $"{row}: {Of(indicator, body)}"
            : $"{row}: {always}, and {Of(indicator, body)}";
    }

    public static string Of(LinearProgram program, Variable variable) =>
        Between(program.GetLower(variable), variable.ToString(), program.GetUpper(variable))
        + (program.IsInteger(variable) ? ", whole" : "")
        + (program.Conditions.GetThreshold(variable) is not 0 and var least ? $", {OfThreshold(least)}" : "");

    public static string Size(LinearProgram program) =>
        (program.Name is { Length: > 0 } name ? $"{name}: " : "")
        + $"{ResultText.Count(program.Variables.Count, "variable")}, "
        + ResultText.Count(program.Constraints.Count, "constraint");

    public static string Of(LinearProgram program) => string.Join('\n',
    [
        Size(program),
        $"{program.Sense} {Sum(program.Variables.Select(x => (x, program.GetCost(x))), program.ObjectiveConstant)}",
        .. Some(program.Constraints.Select(row => Of(program, row)), program.Constraints.Count, "constraint"),
        .. Some(program.Variables.Select(x => Of(program, x)), program.Variables.Count, "variable"),
    ]);

    /// <summary>The first of some lines, indented, and a count of the others.</summary>
    public static IEnumerable<string> Some(IEnumerable<string> lines, int count, string noun) =>
        lines.Take(ItemsShown)
            .Concat(count > ItemsShown ? [$"and {ResultText.Count(count - ItemsShown, $"more {noun}")}"] : [])
            .Select(line => "  " + line);
}
