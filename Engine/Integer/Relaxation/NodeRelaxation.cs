namespace Boxstep;

/// <summary>
/// The linear relaxation at the node in hand, on one simplex engine that stays warm from node to node. It takes the
/// domain's bounds on integer columns. Those on continuous columns follow from the rows, and would only add degeneracy.
/// </summary>
internal sealed class NodeRelaxation
{
    /// <summary>A dual solution whose residuals are larger than this, as scaled, proves no bound.</summary>
    private const double LargestResidual = 1e-8;

    /// <summary>A solve counts as so many pivots besides its own.</summary>
    private const int WorkPerSolve = 2;

    private readonly SimplexOptions options = new() { Accuracy = SimplexAccuracy.WithinTolerances };
    private readonly SimplexEngine engine = new(new PivotBudget());
    private readonly IntegerProgram program;
    private readonly Domain domain;
    private readonly SimplexCheckpoint checkpoint;
    private readonly bool hasPenalties;
    private LpBasis? current;
    private (double Bound, LpBasis? Basis) atCheckpoint;
    private bool isCold = true;
    private bool takesContinuousBounds;

    public NodeRelaxation(IntegerProgram program, Domain domain)
    {
        (this.program, this.domain, hasPenalties) = (program, domain, program.HasPenalties());
        (Rows, checkpoint) = (new RelaxationRows(program, engine), new SimplexCheckpoint(engine));
        takesContinuousBounds = program.Switches.Length > 0;
    }

    public RelaxationRows Rows { get; }

    /// <summary>Stops a solve, by an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Token { get; set; }

    /// <summary>What the last solve proved of the objective; minus infinity if nothing.</summary>
    public double Bound { get; private set; }

    /// <summary>Whether the last trial ended at a point within all bounds.</summary>
    public bool IsTrialFeasible { get; private set; }

    public long Pivots { get; private set; }

    /// <summary>The pivots so far, and a few for each solve.</summary>
    public long Work { get; private set; }

    /// <summary>The basic working variables.</summary>
    public ReadOnlySpan<int> BasicVariables => Solution.Basis.Variables;

    private BasicSolution Solution => engine.Solution;

    private WorkingProgram Working => engine.Solution.Program;

    /// <summary>The value of a column, or of a row's working variable.</summary>
    public double Value(int variable) => Solution.Values.Values[variable] * Working.Unit[variable];

    /// <summary>The reduced cost of a column, or the dual of a row's working variable.</summary>
    public double ReducedCost(int variable) =>
        Solution.ReducedCosts.Values[variable] / (Working.Unit[variable] * Rows.CostFactor);

    public bool IsBasic(int variable) => Solution.Basis.IsBasic(variable);

    /// <summary>The columns whose reduced cost is not zero.</summary>
    public NonzeroIndices PricedColumns() => new(Solution.ReducedCosts.Values.AsSpan(0, program.ColumnCount));

    /// <summary>Writes the values of the first working variables.</summary>
    public void CopyValues(Span<double> values)
    {
        var (x, unit) = (Solution.Values.Values, Working.Unit);
        for (var j = 0; j < values.Length; j++)
            values[j] = x[j] * unit[j];
    }

    public double[] Point()
    {
        var point = new double[program.ColumnCount];
        CopyValues(point);
        return point;
    }

    /// <summary>Lists the integer columns whose values are not whole.</summary>
    public void ListFractional(List<(int Column, double Value)> fractional)
    {
        fractional.Clear();
        foreach (var j in BasicVariables)
        {
            if (j < program.ColumnCount && program.IsInteger[j] && Value(j) is var value
                && !MipTolerances.IsWhole(value) && value > domain.Lower(j) && value < domain.Upper(j))
            {
                fractional.Add((j, value));
            }
        }
    }

    public bool HasFractional()
    {
        foreach (var j in BasicVariables)
        {
            if (j < program.ColumnCount && program.IsInteger[j] && !MipTolerances.IsWhole(Value(j)))
                return true;
        }

        return false;
    }

    /// <summary>Takes the domain's latest bounds, and says whether the optimum is still within them.</summary>
    public bool IsWithinDomain() => !FollowDomain();

    /// <summary>Solves within the domain's bounds.</summary>
    /// <returns>Optimal, Infeasible, Unbounded, Stalled, IterationLimit, or Cutoff if the bound is above it.</returns>
    public SolveStatus Solve(double cutoff, long? pivotLimit = null) => Run(cutoff, pivotLimit, isTrial: false);

    /// <summary>Takes a few dual pivots for a bound, and does not check an optimum.</summary>
    /// <returns>Infeasible, Cutoff, or else IterationLimit.</returns>
    public SolveStatus Try(double cutoff, long pivotLimit) => Run(cutoff, pivotLimit, isTrial: true);

    /// <summary>
    /// From now on takes the bounds on continuous columns too. With x ≤ M y and a huge M, the row alone lets x through
    /// at a y that is 0 within the tolerance.
    /// </summary>
    /// <returns>False if it did so already.</returns>
    public bool TryTakeContinuousBounds()
    {
        if (takesContinuousBounds)
            return false;
        for (var j = 0; j < program.ColumnCount; j++)
            domain.ChangedColumns.Add(j);
        return takesContinuousBounds = true;
    }

    /// <summary>Saves the present optimum, to which <see cref="ReturnToCheckpoint"/> then returns.</summary>
    public void SaveCheckpoint()
    {
        FollowDomain();
        Solution.Settle();
        checkpoint.Save();
        atCheckpoint = (Bound, current);
    }

    /// <summary>The domain and the cuts have to be as they were when it was saved.</summary>
    public void ReturnToCheckpoint()
    {
        FollowDomain();
        checkpoint.Restore();
        (Bound, current) = atCheckpoint;
    }

    public LpBasis SaveBasis() => current = new LpBasis(
        Solution.Basis.Statuses[..Rows.FixedCount],
        [.. Rows.Cuts.Where((_, k) => !IsBasic(Rows.FixedCount + k))]);

    /// <summary>Takes a saved basis, and brings back the cuts that it needs.</summary>
    public void LoadBasis(LpBasis basis)
    {
        if (ReferenceEquals(basis, current))
            return;
        (current, isCold) = (basis, false);
        if (Array.Exists(basis.TightCuts, cut => !Rows.Contains(cut)))
        {
            Solution.Invalidate();
            Rows.Add([.. basis.TightCuts.Where(cut => !Rows.Contains(cut))]);
        }

        Span<BasisStatus> ofCuts = new BasisStatus[Rows.Cuts.Count];
        ofCuts.Fill(BasisStatus.Basic);
        foreach (var cut in basis.TightCuts)
            ofCuts[Rows.RowOf(cut) - program.RowCount] = BasisStatus.AtUpper;
        SetStatuses(0, basis.Statuses);
        SetStatuses(Rows.FixedCount, ofCuts);
    }

    /// <summary>Finds the row of the basis's inverse at a position: weights for the rows as they are scaled.</summary>
    public IndexedVector InverseRow(int position)
    {
        Solution.Row.Select(position);
        return Solution.Row.Multipliers;
    }

    /// <summary>What a weight for a scaled row is to be divided by, to be one for the row as it is written.</summary>
    public double Unit(int variable) => Working.Unit[variable];

    /// <summary>The squared norm of that row of the inverse, as far as the dual method has kept track of it.</summary>
    public double EdgeWeight(int position) => engine.Dual.ClaimWeights()[position];

    /// <summary>After Infeasible: writes each row's weight in the proof at its working variable, as scaled.</summary>
    public void WriteRay(Span<double> ray) => engine.WriteProof(SolveStatus.Infeasible, ray);

    /// <summary>After Unbounded: the direction in which the objective falls without end, as scaled.</summary>
    public double[] Direction()
    {
        var ray = new double[Working.VariableCount];
        engine.WriteProof(SolveStatus.Unbounded, ray);
        return ray;
    }

    private SolveStatus Run(double cutoff, long? pivotLimit, bool isTrial)
    {
        engine.Budget.Start(new Deadline(null, Token), pivotLimit);
        (current, Bound, IsTrialFeasible) = (null, double.NegativeInfinity, false);
        try
        {
            FollowDomain();
            var status = (isCold ? null : RunDual(cutoff, isTrial)) ?? Finish(cutoff);
            Token.ThrowIfCancellationRequested();
            return status;
        }
        catch (OperationCanceledException)
        {
            Solution.Invalidate();
            throw;
        }
        finally
        {
            (Pivots, Work) = (Pivots + engine.Budget.Pivots, Work + engine.Budget.Pivots + WorkPerSolve);
            engine.Budget.Watch.Start(default);
        }
    }

    /// <returns>The outcome, or null if the engine is to go on to a checked optimum.</returns>
    private SolveStatus? RunDual(double cutoff, bool isTrial)
    {
        var outcome = engine.RunDualUpTo(Rows.CostFactor * (cutoff - program.Constant), options);
        if (outcome is SolveStatus.Infeasible or SolveStatus.Canceled || (outcome is null && !isTrial))
            return outcome;
        Solution.Settle();
        var residual = Math.Max(Solution.Values.Refine(0), Solution.ReducedCosts.Refine(LargestResidual / 100));
        Bound = residual <= LargestResidual ? DualBound() : double.NegativeInfinity;
        IsTrialFeasible = outcome is null;
        return Bound > cutoff ? SolveStatus.Cutoff
            : isTrial || outcome == SolveStatus.IterationLimit ? SolveStatus.IterationLimit
            : null;
    }

    private SolveStatus Finish(double cutoff)
    {
        var status = engine.Solve(options, isCold);
        if (status == SolveStatus.Stalled)
        {
            engine.ClearBasis();
            status = engine.Solve(SimplexOptions.Default, isCold: true);
        }

        isCold = false;
        Bound = status == SolveStatus.Optimal ? DualBound(isOptimal: true) : double.NegativeInfinity;
        return status == SolveStatus.Optimal && Bound > cutoff ? SolveStatus.Cutoff : status;
    }

    /// <summary>
    /// The objective, less what the reduced costs of the wrong sign could gain over their whole ranges. One that is
    /// within the tolerance of zero, and whose range has no end, counts as zero.
    /// </summary>
    private double DualBound(bool isOptimal = false)
    {
        var x = Solution.Values.Values.AsSpan(0, program.ColumnCount);
        var bound = VectorKernels.Dot(x, Working.TrueCost);
        foreach (var j in Solution.ReducedCosts.Attractive(0))
        {
            var (rate, range) = (Math.Abs(Solution.ReducedCosts[j]), Working.Upper[j] - Working.Lower[j]);
            var isNoise = isOptimal || rate <= options.DualTolerance;
            if (!isNoise || (range <= MipTolerances.LargestDerivedBound && rate > SimplexTolerances.NoStep))
                bound -= rate * range;
        }

        if (hasPenalties)
            bound -= MipTolerances.RelativeEquality / 10 * SizeOfDualObjective();
        return double.IsNaN(bound) ? double.NegativeInfinity : bound / Rows.CostFactor + program.Constant;
    }

    /// <summary>A penalty in the basis makes the duals huge, and the objective as uncertain as their sum.</summary>
    private double SizeOfDualObjective()
    {
        var size = 0.0;
        for (var row = 0; row < Rows.Count; row++)
        {
            if (Solution.ReducedCosts[Rows.VariableOf(row)] is var dual and not 0)
                size += Math.Abs(dual) * Working.Matrix.Row(row).DotWithSize(Solution.Values.Values).Size;
        }

        return size;
    }

    /// <returns>Whether a new bound cuts off the present point.</returns>
    private bool FollowDomain()
    {
        var isCutOff = false;
        foreach (var j in domain.ChangedColumns.Take())
        {
            if (!program.IsInteger[j] && !takesContinuousBounds)
                continue;
            var (lower, upper) = (domain.Lower(j) / Working.Unit[j], domain.Upper(j) / Working.Unit[j]);
            if (lower == Working.Lower[j] && upper == Working.Upper[j])
                continue;
            Working.SetBounds(j, lower, upper);
            isCutOff |= Solution.Values.Violation(j) > 0;
            if (!IsBasic(j))
                Solution.Values.Rest(j, Solution.Basis.Statuses[j]);
        }

        return isCutOff;
    }

    private void SetStatuses(int first, ReadOnlySpan<BasisStatus> statuses)
    {
        var present = Solution.Basis.Statuses.AsSpan(first);
        for (var k = 0; (k += statuses[k..].CommonPrefixLength(present[k..])) < statuses.Length; k++)
        {
            if (statuses[k] == BasisStatus.Basic || present[k] == BasisStatus.Basic)
                Solution.Invalidate();
            if (statuses[k] == BasisStatus.Basic)
                Solution.Basis.SetStatus(first + k, BasisStatus.Basic);
            else
                Solution.Values.Rest(first + k, statuses[k]);
        }
    }
}
