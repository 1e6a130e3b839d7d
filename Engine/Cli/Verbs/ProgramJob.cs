namespace Boxstep.Cli;

/// <summary>A linear program under a script of changes, whichever solver it is on.</summary>
internal abstract class ProgramJob(LinearProgram program) : IJob
{
    protected LinearProgram Model => program;

    /// <summary>The variables by the script's indices.</summary>
    protected List<Variable> Columns { get; } = [.. program.Variables];

    /// <summary>The constraints by the script's indices.</summary>
    protected List<Constraint> Rows { get; } = [.. program.Constraints];

    protected string Size => $"{Summary.Count(Rows.Count, "row")}, {Summary.Count(Columns.Count, "column")}, "
        + Summary.Count(program.NonzeroCount, "nonzero");

    public abstract void Solve();

    public abstract Answer Describe();

    public abstract Resolve SolveAgain();

    public void Apply(Change change)
    {
        switch (change.Kind)
        {
            case ChangeKind.Cost:
                program.SetCost(Columns[change.Target], change.Value);
                break;
            case ChangeKind.Bounds:
                program.SetBounds(Columns[change.Target], change.Lower, change.Upper);
                break;
            case ChangeKind.Range:
                program.SetBounds(Rows[change.Target], change.Lower, change.Upper);
                break;
            case ChangeKind.Column:
                Columns.Add(program.AddVariable(
                    change.Value, change.Lower, change.Upper, Pick(Rows, change), change.Coefficients, change.Name));
                break;
            case ChangeKind.Row:
                Rows.Add(program.AddConstraint(
                    change.Lower, change.Upper, Pick(Columns, change), change.Coefficients, change.Name));
                break;
        }
    }

    /// <summary>The tables of a result, with those of its columns that the outcome has.</summary>
    protected (SolutionTable Variables, SolutionTable Constraints) Tabulate(
        SolveStatus status, bool hasSolution, Readers<Variable> column, Readers<Constraint> row)
    {
        var names = new ProgramNames(program);
        var variables = new SolutionTable("variables", Columns.Count, j => names[Columns[j]]);
        var constraints = new SolutionTable("constraints", Rows.Count, i => names[Rows[i]]);
        if (hasSolution)
        {
            variables.Add("value", j => column.Value(Columns[j]));
            constraints.Add("value", i => row.Value(Rows[i]));
        }

        switch (status)
        {
            case SolveStatus.Optimal:
                variables.Add("reducedCost", j => column.Dual(Columns[j]));
                constraints.Add("dual", i => row.Dual(Rows[i]));
                break;
            case SolveStatus.Unbounded:
                variables.Add("ray", j => column.Ray(Columns[j]));
                break;
            case SolveStatus.Infeasible:
                constraints.Add("ray", i => row.Ray(Rows[i]));
                break;
        }
        return (variables, constraints);
    }

    private static T[] Pick<T>(List<T> handles, Change change) => Array.ConvertAll(change.Indices, k => handles[k]);

    /// <summary>How to ask a result about a variable, or about a constraint.</summary>
    protected sealed record Readers<T>(Func<T, double> Value, Func<T, double> Dual, Func<T, double> Ray);
}
