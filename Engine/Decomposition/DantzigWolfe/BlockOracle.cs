namespace Boxstep;

/// <summary>
/// The subproblem (SPy) of section 4, with one component for each block: the optimum of (c - yA)x over the block's
/// own rows. It outlives edits of the program, and keeps the bases and proposals that they leave valid.
/// </summary>
internal sealed class BlockOracle(BlockStructure structure) : IOracle
{
    /// <summary>A kept proposal has to fit its block as well as a new one would.</summary>
    private const double ProposalTolerance = 1e-9;

    private readonly LinearProgram whole = structure.Program;
    private readonly List<int> editedRows = [];
    private readonly List<int> editedColumns = [];
    private (long Rows, long Columns) version = (structure.Program.Rows.Version, structure.Program.Columns.Version);
    private Block[] blocks = new Block[structure.BlockCount];

    public BlockStructure Structure { get; private set; } = structure;

    public int Dimension => Structure.CouplingRows.Length;

    public int ComponentCount => blocks.Length;

    /// <summary>
    /// 1 for the Lagrangian of the program; 0 for that of its rows alone, which measures infeasibility.
    /// </summary>
    public double CostWeight { get; set; } = 1;

    public Deadline Deadline { get; set; }

    /// <summary>A change has every block solved again.</summary>
    public Precision Precision
    {
        get;
        set
        {
            for (var k = 0; value != field && k < blocks.Length; k++)
                blocks[k].Coupling = null;
            field = value;
        }
    } = Precision.Ordinary;

    /// <summary>The pivots in all blocks, since the structure was found.</summary>
    public long Pivots => blocks.Sum(block => block.Pivots);

    /// <summary>A block whose own rows cannot be met, if the last evaluation met one.</summary>
    public BlockProgram? InfeasibleBlock =>
        Array.Find(blocks, block => block is { Coupling: not null, Program.Status: SolveStatus.Infeasible }).Program;

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts) =>
        Evaluate(subproblem, component: subproblem, point, cuts);

    public void Evaluate(int k, int component, ReadOnlySpan<double> point, CutWriter cuts)
    {
        ref var block = ref blocks[k];
        if (Solve(k, point) is not { } proposal)
        {
            // No price can help a block that is infeasible or cannot be solved.
            cuts.GiveUp();
            return;
        }

        // Beside a ray, an old point could pass for the block's optimum.
        if (!proposal.IsRay && block.Offers is { } offers)
        {
            foreach (var offer in offers)
                block.Coupling!.Write(offer, component, cuts);
            block.Offers = null;
        }
        block.Coupling!.Write(proposal, component, cuts);
    }

    /// <summary>
    /// The duals of all rows, by slot, that go with these prices; null if a block has no optimum there.
    /// </summary>
    public double[]? DualsAt(double[] prices)
    {
        var duals = new double[whole.Rows.SlotCount];
        for (var i = 0; i < prices.Length; i++)
            duals[Structure.CouplingRows[i]] = prices[i];
        for (var k = 0; k < blocks.Length; k++)
        {
            if (Solve(k, prices) is not { IsRay: false })
                return null;
            blocks[k].Program!.ReadMultipliers(duals);
        }
        return duals;
    }

    /// <summary>
    /// Has the next evaluation also report these earlier proposals, as far as they still fit their blocks.
    /// </summary>
    public void Offer(IEnumerable<BlockProposal> proposals)
    {
        foreach (ref var block in blocks.AsSpan())
            block.Offers = null;
        var dense = new double[whole.Columns.SlotCount];
        foreach (var proposal in proposals)
        {
            if (Structure.BlockOfRow(proposal.Row) is >= 0 and var k && Fits(proposal, k, dense))
                (blocks[k].Offers ??= []).Add(proposal);
        }
    }

    /// <summary>Catches up with the program. Edits of costs and bounds touch only their own blocks.</summary>
    public void FollowEdits(bool senseChanged)
    {
        whole.Rows.ListChangesSince(version.Rows, editedRows);
        whole.Columns.ListChangesSince(version.Columns, editedColumns);
        version = (whole.Rows.Version, whole.Columns.Version);
        if (senseChanged || !Structure.Survives(editedRows, editedColumns))
        {
            Restructure();
            return;
        }
        var edited = editedRows.Select(Structure.BlockOfRow).Union(editedColumns.Select(Structure.BlockOfColumn));
        foreach (var k in edited.Where(k => k >= 0))
        {
            blocks[k].Program?.CopyBounds();
            blocks[k].Coupling = null;
        }
    }

    /// <summary>Finds the blocks afresh. Each keeps its simplex, or hands its basis to what became of it.</summary>
    private void Restructure()
    {
        var old = blocks;
        Structure = Structure.AfterEdits();
        blocks = new Block[Structure.BlockCount];
        foreach (var program in old.Select(block => block.Program))
        {
            if (program is null || Structure.BlockOfRow(program.FirstRow) is not (>= 0 and var k))
                continue;
            if (blocks[k].Program is null && program.TryUpdate(Structure, k))
                blocks[k].Program = program;
            else
                (blocks[k].Program ??= new BlockProgram(Structure, k)).StartFrom(program);
        }
    }

    /// <summary>A block is set up when it is first solved, so that the threads share this work too.</summary>
    private BlockProposal? Solve(int k, ReadOnlySpan<double> prices)
    {
        ref var block = ref blocks[k];
        block.Program ??= new BlockProgram(Structure, k);
        block.Coupling ??= new BlockCoupling(Structure, k, Precision);
        if (block.Coupling.SetPrices(prices, CostWeight) || block.Program.Proposal is null)
            block.Pivots += block.Program.Solve(block.Coupling, Precision, Deadline);
        return block.Program.Proposal;
    }

    private bool Fits(BlockProposal proposal, int k, double[] dense)
    {
        var (fits, tolerance) = (true, Math.Min(ProposalTolerance, Precision.Feasibility));
        foreach (var (column, value) in proposal.Entries)
        {
            fits &= Structure.BlockOfColumn(column) == k;
            dense[column] = value;
        }
        fits = fits && new ProgramVector(whole, dense, proposal.IsRay)
            .Satisfies(Structure.BlockRows[k], Structure.BlockColumns[k], tolerance);
        foreach (var column in proposal.Entries.Indices)
            dense[column] = 0;
        return fits;
    }

    private record struct Block(
        BlockProgram? Program, BlockCoupling? Coupling, List<BlockProposal>? Offers, long Pivots);
}
