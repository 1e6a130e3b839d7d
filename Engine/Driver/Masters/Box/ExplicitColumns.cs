namespace Boxstep;

/// <summary>Keeps the rows on y and the explicit components in the local problem, as columns of (3.6).</summary>
internal sealed class ExplicitColumns(BoxstepProblem problem, CoordinateRows rows, LinearProgram program)
{
    private readonly List<(ExplicitPart Part, LocalColumn[] Columns, Constraint[] Rows)> placed = [];

    /// <summary>The sum of the parts' constants.</summary>
    public double Constant => placed.Sum(place => place.Part.Constant);

    public void Update()
    {
        for (var p = 0; p < problem.Parts.Count; p++)
        {
            var part = problem.Parts[p];
            if (p == placed.Count)
            {
                placed.Add(Place(part));
            }
            else if (placed[p].Part != part)
            {
                Array.ForEach(placed[p].Rows, program.Remove);
                Array.ForEach(placed[p].Columns, rows.Remove);
                placed[p] = Place(part);
            }
        }
    }

    /// <summary>Lists every term with its amount, in a solution or in a ray.</summary>
    public void ReadAmounts(SimplexResult result, List<WeightedCut> amounts)
    {
        foreach (var (part, columns, _) in placed)
        {
            for (var j = 0; j < columns.Length; j++)
            {
                var (cut, lower, upper) = part.Terms[j];
                amounts.Add(new WeightedCut(cut, result.Status == SolveStatus.Unbounded
                    ? result.UnboundedRay(columns[j].Variable)
                    : Math.Clamp(result.Value(columns[j].Variable), lower, upper)));
            }
        }
    }

    private (ExplicitPart, LocalColumn[], Constraint[]) Place(ExplicitPart part)
    {
        LocalColumn[] columns = [.. part.Terms.Select(term => rows.AddColumn(term.Cut, null, term.Lower, term.Upper))];
        return (part, columns, part.AddRestrictions(program, [.. columns.Select(column => column.Variable)]));
    }
}
