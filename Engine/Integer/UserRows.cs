namespace Boxstep;

/// <summary>Turns the relations that a callback returns into inequalities on the columns.</summary>
internal static class UserRows
{
    /// <exception cref="ArgumentException">A number is out of range, or a variable is not of the program.</exception>
    public static List<Inequality> Translate(
        IEnumerable<LinearRelation>? relations, ProgramSnapshot snapshot, bool isRequired)
    {
        var rows = new List<Inequality>();
        foreach (var relation in relations ?? throw new InvalidOperationException("A callback returned null."))
        {
            var (variables, coefficients) = relation.Body.Flatten();
            var terms = new SortedDictionary<int, double>();
            for (var k = 0; k < variables.Length; k++)
            {
                var column = snapshot.ColumnOf(variables[k]);
                terms[column] = terms.GetValueOrDefault(column) + coefficients[k];
            }

            if (!terms.Values.All(double.IsFinite) || !double.IsFinite(relation.Body.Constant)
                || !(relation.Lower < double.PositiveInfinity && relation.Upper > double.NegativeInfinity))
            {
                throw new ArgumentException("A callback returned a constraint with a number that is out of range.");
            }

            int[] columns = [.. terms.Keys.Where(column => terms[column] != 0)];
            foreach (var (sign, side) in (ReadOnlySpan<(int, double)>)[(1, relation.Upper), (-1, relation.Lower)])
            {
                var values = Array.ConvertAll(columns, column => sign * terms[column]);
                if (double.IsFinite(side))
                    rows.Add(new(columns, values, sign * (side - relation.Body.Constant)) { IsRequired = isRequired });
            }
        }

        return rows;
    }
}
