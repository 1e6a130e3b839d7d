namespace Boxstep;

/// <summary>
/// A basis with the primal and dual solution that it defines, and the means to keep the three in step. The primal and
/// the dual method both walk from one of these to the next.
/// </summary>
internal sealed class BasicSolution
{
    /// <summary>The row and the column agree on a pivot to this share, unless the factors have lost accuracy.</summary>
    private const double PivotAgreement = 1e-8;

    /// <summary>Fresh factors that disagree on a pivot by more than this share show that it is only noise.</summary>
    private const double PivotNoise = 1e-3;

    /// <summary>A solution that may be out by more than this share of its tolerance is computed afresh.</summary>
    private const double LargestError = 0.01;

    private readonly PivotBudget budget;

    public BasicSolution(PivotBudget budget)
    {
        this.budget = budget;
        Basis = new Basis(Program, budget.Watch);
        Row = new TableauRow(Program, Basis);
        Values = new PrimalValues(Program, Basis);
        ReducedCosts = new ReducedCosts(Program, Basis, Row);
    }

    public WorkingProgram Program { get; } = new();

    public SimplexTolerances Tolerances { get; } = new();

    public Basis Basis { get; }

    public PrimalValues Values { get; }

    public ReducedCosts ReducedCosts { get; }

    /// <summary>The pivot row.</summary>
    public TableauRow Row { get; }

    /// <summary>The pivot column B⁻¹a, by position.</summary>
    public IndexedVector Column { get; } = new();

    /// <summary>The smallest entry that a ratio test takes for nonzero.</summary>
    public double SmallestPivot => SimplexTolerances.Pivot(Basis.Factors.Updates);

    /// <summary>Counts the times that the basis was found singular.</summary>
    public int Repairs { get; private set; }

    public void Grow(int rowCount, int variableCount)
    {
        Program.Grow(rowCount, variableCount);
        Basis.Grow();
        Row.Grow();
        Values.Grow();
        ReducedCosts.Grow();
        Column.EnsureDimension(rowCount);
    }

    /// <summary>Follows a program that is numbered afresh. Every variable then has to be given a status.</summary>
    public void Restart(int rowCount, int variableCount)
    {
        Basis.Clear();
        Invalidate();
        Grow(rowCount, variableCount);
    }

    /// <summary>Says that nothing computed from the basis holds any longer.</summary>
    public void Invalidate()
    {
        Basis.Invalidate();
        Values.Invalidate();
        ReducedCosts.Invalidate();
    }

    /// <summary>Factorises the basis, and computes the solution afresh.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed, which the engine makes a status.</exception>
    public void Rebuild()
    {
        budget.Factorizations++;
        Repairs += Branchless.Count(!Basis.Factorize(Values.Values));
        Values.Recompute();
        ReducedCosts.Recompute();
    }

    /// <summary>Follows edits to costs, bounds and statuses with as little work as is safe.</summary>
    public void Settle()
    {
        if (!Basis.IsFactorized || Basis.Factors.IsWorn)
        {
            Rebuild();
            return;
        }

        if (Values.Error > LargestError * Tolerances.Primal)
            Values.Recompute();
        else
            Values.Settle();
        if (ReducedCosts.Error > LargestError * Tolerances.Dual)
            ReducedCosts.Recompute();
        else
            ReducedCosts.Settle();
    }

    /// <summary>A variable's status. A fixed one is at the bound that its reduced cost pushes against.</summary>
    public BasisStatus StatusOf(int variable) =>
        !Basis.IsBasic(variable) && Program.Lower[variable] == Program.Upper[variable]
            ? ReducedCosts.PreferredBound(variable)
            : Basis.Statuses[variable];

    public void SolveColumn(int variable) => Basis.Factors.SolveEntering(Program.Matrix.Column(variable), Column);

    /// <summary>Compares the pivot as the row has it with the pivot as the column has it.</summary>
    public PivotCheck CheckPivot(int position, int entering)
    {
        var error = Math.Abs(Row.EntryOf(entering) / Column[position] - 1);
        if (error <= PivotAgreement)
            return PivotCheck.Sound;
        if (Basis.Factors.Updates > 0 || Basis.Factors.TryPivotMoreStrictly())
            return PivotCheck.FactorsInaccurate;
        return error <= PivotNoise ? PivotCheck.Sound : PivotCheck.Noise;
    }

    /// <summary>Takes the primal and the dual step, and exchanges the two variables.</summary>
    public void Pivot(int position, int entering, BasisStatus leavingStatus)
    {
        var (leaving, pivot) = (Basis.VariableAt[position], Column[position]);
        var bound = leavingStatus == BasisStatus.AtLower ? Program.Lower[leaving] : Program.Upper[leaving];
        Values.Step(entering, (Values[leaving] - bound) / pivot, Column);
        Values.Values[leaving] = bound;

        var dualStep = ReducedCosts[entering] / pivot;
        ReducedCosts.Step(dualStep);
        ReducedCosts.Values[entering] = 0;
        ReducedCosts.Values[leaving] = -dualStep;
        Basis.Exchange(position, entering, leavingStatus, pivot);
    }
}

/// <summary>What two computations of one pivot say about it.</summary>
internal enum PivotCheck
{
    Sound,
    FactorsInaccurate,
    Noise,
}
