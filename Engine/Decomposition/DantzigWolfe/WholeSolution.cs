namespace Boxstep;

/// <summary>A solution of a whole program with its proof, by slot. Each part is null if the outcome lacks it.</summary>
/// <param name="Status">How the solve ended.</param>
internal sealed record WholeSolution(SolveStatus Status)
{
    public ProgramVector? Point { get; init; }

    /// <summary>The prices of the coupling rows, and the bound that they prove.</summary>
    public (IReadOnlyList<double> Prices, double Bound)? Dual { get; init; }

    /// <summary>The duals of all rows, or their Farkas ray if the program is infeasible.</summary>
    public double[]? Multipliers { get; init; }

    /// <summary>The activities and the reduced costs, at an optimum.</summary>
    public (double[] Activities, double[] ReducedCosts)? Sums { get; init; }

    public double[]? Ray { get; init; }

    /// <summary>What the simplex method has found for the whole program.</summary>
    public static WholeSolution Of(SimplexResult result, BlockStructure structure)
    {
        var (program, status) = (structure.Program, result.Status);
        var multipliers = status switch
        {
            SolveStatus.Optimal => ByRow(result.Dual),
            SolveStatus.Infeasible => ByRow(result.FarkasRay),
            _ => null,
        };
        return new WholeSolution(status)
        {
            Point = result.HasSolution ? new ProgramVector(program, ByColumn(result.Value), isRay: false) : null,
            Dual = status == SolveStatus.Optimal
                ? (Array.ConvertAll(structure.CouplingRows, row => multipliers![row]), result.Objective)
                : null,
            Multipliers = multipliers,
            Sums = status == SolveStatus.Optimal ? (ByRow(result.Activity), ByColumn(result.ReducedCost)) : null,
            Ray = status == SolveStatus.Unbounded ? ByColumn(result.UnboundedRay) : null,
        };

        double[] ByRow(Func<Constraint, double> read) => BySlot(program.Rows, row => read(program.ConstraintAt(row)));

        double[] ByColumn(Func<Variable, double> read) => BySlot(program.Columns, j => read(program.VariableAt(j)));
    }

    private static double[] BySlot(SlotTable table, Func<int, double> read) =>
        [.. Enumerable.Range(0, table.SlotCount).Select(slot => table.IsHeld(slot) ? read(slot) : 0)];
}
