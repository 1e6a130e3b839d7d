namespace Boxstep;

/// <summary>
/// Keeps an engine's working program a scaled copy of an integer program with its cuts. The columns come first among
/// the working variables, and then the rows: the program's own, and after them the cuts.
/// </summary>
internal sealed class RelaxationRows
{
    /// <summary>Costs are scaled if a typical one is below 1 or above this.</summary>
    private const double LargestTypicalCost = 1 << 12;

    private readonly IntegerProgram program;
    private readonly SimplexEngine engine;
    private readonly BasicSolution solution;
    private readonly WorkingProgram working;
    private readonly double[] columnFactors;
    private readonly double[] rowFactors;
    private readonly int[] places;
    private readonly bool[] isIntegral;
    private readonly List<Inequality> cuts = [];
    private readonly List<int> ages = [];
    private readonly Dictionary<Inequality, int> rowOfCut = [];

    public RelaxationRows(IntegerProgram program, SimplexEngine engine)
    {
        (this.program, this.engine, solution, working) = (program, engine, engine.Solution, engine.Solution.Program);
        (columnFactors, rowFactors) = (new double[program.ColumnCount], new double[program.RowCount]);
        places = [.. Enumerable.Range(0, program.ColumnCount)];
        isIntegral = [.. Enumerable.Range(0, program.RowCount).Select(HasWholeTerms)];
        Scaling.Compute(program.Matrix, rowFactors, columnFactors, engine.Budget.Watch);
        var typical = CostScale.Typical(program.Cost);
        CostFactor = Math.Clamp(typical, 1, LargestTypicalCost) / typical;

        solution.Restart(program.RowCount, FixedCount);
        for (var j = 0; j < program.ColumnCount; j++)
            Define(j, columnFactors[j], CostFactor * program.Cost[j], program.Lower[j], program.Upper[j]);
        for (var i = 0; i < program.RowCount; i++)
            Define(VariableOf(i), 1 / rowFactors[i], 0, program.RowLower[i], program.RowUpper[i]);
        Load([.. Enumerable.Range(0, FixedCount)
            .Select(j => j < program.ColumnCount ? BasisStatus.AtLower : BasisStatus.Basic)]);
    }

    /// <summary>What the engine's objective is a multiple of the program's by, without the constant.</summary>
    public double CostFactor { get; }

    public int Count => program.RowCount + cuts.Count;

    /// <summary>The number of working variables that are not cuts.</summary>
    public int FixedCount => program.ColumnCount + program.RowCount;

    public IReadOnlyList<Inequality> Cuts => cuts;

    public int VariableOf(int row) => program.ColumnCount + row;

    public SparseLine Terms(int row) => row < program.RowCount ? program.Matrix.Row(row) : CutAt(row).Terms;

    public double Lower(int row) => row < program.RowCount ? program.RowLower[row] : double.NegativeInfinity;

    public double Upper(int row) => row < program.RowCount ? program.RowUpper[row] : CutAt(row).Side;

    /// <summary>Whether the row's activity is whole in every solution.</summary>
    public bool IsIntegral(int row) => row < program.RowCount ? isIntegral[row] : CutAt(row).IsIntegral;

    public bool Contains(Inequality cut) => rowOfCut.ContainsKey(cut);

    public int RowOf(Inequality cut) => rowOfCut[cut];

    /// <summary>Adds cuts that it does not hold, with their slacks basic, and keeps the factors.</summary>
    public void Add(List<Inequality> newCuts)
    {
        solution.Grow(Count + newCuts.Count, VariableOf(Count + newCuts.Count));
        foreach (var cut in newCuts)
        {
            var row = rowOfCut[cut] = Count;
            cuts.Add(cut);
            ages.Add(0);
            LoadCut(row);
            solution.ReducedCosts.Values[VariableOf(row)] = 0;
            solution.Basis.AddRow(row, solution.Column);
            solution.Values.AddRow(row);
        }

        engine.Dual.ClaimWeights()[^newCuts.Count..].Fill(1);
    }

    /// <summary>Makes the cuts that are slack in this basis one solve older, and the others new.</summary>
    public void AgeCuts()
    {
        for (var k = 0; k < cuts.Count; k++)
            ages[k] = solution.Basis.IsBasic(FixedCount + k) ? ages[k] + 1 : 0;
    }

    /// <summary>The number of cuts that have been slack for more than so many solves.</summary>
    public int CountOlderThan(int age) => Enumerable.Range(0, cuts.Count).Count(k => IsOlder(k, age));

    /// <summary>Removes those cuts, and factorises the basis of what is left.</summary>
    /// <returns>The cuts removed.</returns>
    public List<Inequality> RemoveOlderThan(int age)
    {
        var (statuses, weights) = (solution.Basis.Statuses[..VariableOf(Count)], new double[VariableOf(Count)]);
        Array.Fill(weights, 1);
        var byPosition = engine.Dual.ClaimWeights();
        for (var position = 0; position < Count; position++)
            weights[solution.Basis.VariableAt[position]] = byPosition[position];

        var (removed, kept) = (new List<Inequality>(), 0);
        for (var k = 0; k < cuts.Count; k++)
        {
            if (IsOlder(k, age))
            {
                removed.Add(cuts[k]);
                rowOfCut.Remove(cuts[k]);
                continue;
            }

            (cuts[kept], ages[kept], rowOfCut[cuts[k]]) = (cuts[k], ages[k], program.RowCount + kept);
            statuses[FixedCount + kept] = statuses[FixedCount + k];
            weights[FixedCount + kept++] = weights[FixedCount + k];
        }

        cuts.RemoveRange(kept, removed.Count);
        ages.RemoveRange(kept, removed.Count);
        if (removed.Count == 0)
            return removed;
        Load(statuses);
        solution.Rebuild();
        byPosition = engine.Dual.ClaimWeights();
        for (var position = 0; position < Count; position++)
            byPosition[position] = weights[solution.Basis.VariableAt[position]];
        return removed;
    }

    private Inequality CutAt(int row) => cuts[row - program.RowCount];

    private bool IsOlder(int cut, int age) =>
        ages[cut] > age && !cuts[cut].IsRequired && solution.Basis.IsBasic(FixedCount + cut);

    private bool HasWholeTerms(int row)
    {
        foreach (var (column, entry) in program.Matrix.Row(row))
        {
            if (!program.IsInteger[column] || entry != Math.Round(entry))
                return false;
        }

        return true;
    }

    private void Load(BasisStatus[] statuses)
    {
        var (matrix, count) = (working.Matrix, VariableOf(Count));
        matrix.Reset(Count, count, program.Matrix.EntryCount + Count + cuts.Sum(cut => cut.Columns.Length));
        solution.Restart(Count, count);
        for (var j = 0; j < FixedCount; j++)
            solution.Basis.SetStatus(j, statuses[j]);
        matrix.CopyScaled(program.Matrix, (rowFactors, columnFactors), places, new DeadlineWatch());
        for (var row = 0; row < program.RowCount; row++)
            working.AddLogical(row, VariableOf(row));
        for (var row = program.RowCount; row < Count; row++)
        {
            LoadCut(row);
            solution.Basis.SetStatus(VariableOf(row), statuses[VariableOf(row)]);
        }
    }

    private void LoadCut(int row)
    {
        var cut = CutAt(row);
        var factor = Scaling.Equilibrate(cut.Terms, columnFactors);
        working.Matrix.ReserveRow(row, cut.Columns.Length + 1);
        foreach (var (column, value) in cut.Terms)
            working.Matrix.Add(row, column, value * (factor * columnFactors[column]));
        working.AddLogical(row, VariableOf(row));
        Define(VariableOf(row), 1 / factor, 0, double.NegativeInfinity, cut.Side);
    }

    private void Define(int variable, double unit, double cost, double lower, double upper)
    {
        working.SetUnit(variable, unit);
        working.SetBounds(variable, lower / unit, upper / unit);
        working.SetTrueCost(variable, working.Cost[variable] = cost * unit);
    }
}
