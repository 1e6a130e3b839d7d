namespace Boxstep;

/// <summary>
/// The dual (4.1) of a program with respect to its coupling rows, laid out for one solve of the driver:
/// v(y) = yb + the blocks' optima + an explicit component. That holds the loose variables, and for each ranged row
/// a variable that picks its b within the range. A price is the row's dual, d objective / d bound.
/// </summary>
internal sealed class LagrangianDual
{
    /// <summary>A solution or ray counts as feasible within this, relative to the size of each row's terms.</summary>
    private const double Feasibility = 1e-7;

    private readonly BlockOracle oracle;
    private readonly BlockStructure structure;
    private readonly LinearProgram program;
    private readonly BoxstepDriver driver;
    private readonly ExplicitComponent? loose;
    private readonly double costWeight;

    /// <param name="oracle">The blocks.</param>
    /// <param name="costWeight">1; or 0 to leave the costs out, with each price then bounded by its scale.</param>
    /// <param name="scales">The unit of each price.</param>
    /// <param name="sample">Some blocks that stand for all, if only an estimate of the prices is wanted.</param>
    public LagrangianDual(BlockOracle oracle, double costWeight, double[] scales, BlockSample? sample = null)
    {
        (this.oracle, this.costWeight) = (oracle, costWeight);
        (structure, program) = (oracle.Structure, oracle.Structure.Program);
        driver = new BoxstepDriver(sample ?? (IOracle)oracle);
        for (var k = 0; k < sample?.ComponentCount; k++)
            driver.Problem.SetWeight(k, sample.Weight);
        driver.Problem.Constant = costWeight * program.ObjectiveConstant;
        var explicitPart = new LinearProgram(program.Sense);
        var couplings = new List<(Variable, int, double)>();
        foreach (var column in structure.LooseColumns)
        {
            var x = explicitPart.AddVariable(
                costWeight * program.Cost(column), program.Columns.Lower(column), program.Columns.Upper(column));
            foreach (var (row, coefficient) in program.Matrix.Column(column))
            {
                if (!structure.Residue.Is(row, column, coefficient))
                    couplings.Add((x, structure.PositionOfRow(row), -coefficient));
            }
        }

        for (var i = 0; i < scales.Length; i++)
        {
            var row = structure.CouplingRows[i];
            var (lower, upper) = (program.Rows.Lower(row), program.Rows.Upper(row));
            var (hasLower, hasUpper) = (double.IsFinite(lower), double.IsFinite(upper));
            var (mayFall, mayRise) = program.Sense == Sense.Minimize ? (hasUpper, hasLower) : (hasLower, hasUpper);
            var reach = costWeight == 0 ? scales[i] : double.PositiveInfinity;
            driver.Problem.SetBounds(i, mayFall ? -reach : 0, mayRise ? reach : 0);
            driver.Problem.SetScale(i, scales[i]);
            if (hasLower && hasUpper && lower < upper)
                couplings.Add((explicitPart.AddVariable(0, lower, upper), i, 1));
            else
                driver.Problem.SetLinearTerm(i, hasLower ? lower : hasUpper ? upper : 0);
        }
        if (explicitPart.Variables.Count > 0)
            loose = driver.Problem.AddExplicitComponent(explicitPart, [.. couplings]);
    }

    public bool HasExplicitPart => loose is not null;

    /// <summary>The dual is maximised if the program is minimised.</summary>
    public Sense Sense => program.Sense == Sense.Minimize ? Sense.Maximize : Sense.Minimize;

    /// <summary>Sets the oracle to this Lagrangian, and gives the driver that is ready to optimise it.</summary>
    public BoxstepDriver Prepare()
    {
        oracle.CostWeight = costWeight;
        return driver;
    }

    /// <summary>
    /// The proposals for the next solve. After an optimum, those with weight do nearly as well as all, at a fraction of
    /// the cost; otherwise all that the driver holds.
    /// </summary>
    public List<BlockProposal> ProposalsToKeep(BoxstepResult result)
    {
        if (result is { Status: SolveStatus.Optimal, HasWeightedCuts: true } && costWeight != 0)
            return [.. result.WeightedCuts.Select(weighted => weighted.Cut.Solution).OfType<BlockProposal>()];
        var proposals = new List<BlockProposal>();
        driver.KeepCuts(cut =>
        {
            if (cut.Solution is BlockProposal proposal)
                proposals.Add(proposal);
            return true;
        });
        return proposals;
    }

    /// <summary>
    /// The weighted sum of the proposals: a solution of the program, or a ray of it if no prices are feasible. Null
    /// if there are no weights, or the sum fails the check on the program's rows.
    /// </summary>
    public ProgramVector? Recover(BoxstepResult result)
    {
        if (!result.HasWeightedCuts)
            return null;
        var values = new double[program.Columns.SlotCount];
        foreach (var (cut, weight) in result.WeightedCuts)
            (cut.Solution as BlockProposal)?.Entries.AddTo(values, weight);
        foreach (var (column, value) in structure.LooseColumns.Zip(loose is { } part ? result.Values(part) : []))
            values[column] = value;

        var isRay = !result.HasPoint && result.Status == SolveStatus.Infeasible;
        var length = isRay ? values.Select(Math.Abs).DefaultIfEmpty().Max() : 1;
        foreach (var column in structure.Columns)
        {
            // Within its tolerance a solution may pass a bound, which its user would not expect.
            values[column] = isRay
                ? values[column] / length
                : Math.Clamp(values[column], program.Columns.Lower(column), program.Columns.Upper(column));
        }
        var vector = new ProgramVector(program, values, isRay);
        return vector.Satisfies(structure.Rows, structure.Columns, Feasibility) ? vector : null;
    }
}
