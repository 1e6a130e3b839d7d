namespace Boxstep;

/// <summary>
/// The bounds and the relaxation at the node in hand, which the search, strong branching and the dives all move
/// about in. Whenever one of them meets infeasibility, it is learnt from here.
/// </summary>
internal sealed class NodeState
{
    private readonly ConflictAnalysis? analysis;
    private readonly DualProof proof;
    private readonly List<BoundChange[]> unsharedConflicts = [];
    private int lazyRowsTaken;

    public NodeState(IntegerProgram program, SolutionKeeper solutions, MipSettings settings)
    {
        (Program, Solutions, Settings, Integers) = (program, solutions, settings, program.Integers());
        (Domain, History) = (new Domain(program), new BranchingHistory(program.ColumnCount));
        Relaxation = new NodeRelaxation(program, Domain);
        proof = new DualProof(program, Relaxation);
        if (settings.Uses(MipFeatures.Conflicts))
            analysis = new ConflictAnalysis(Domain, Math.Min(10 + Integers.Length / 10, 60), Learn);
    }

    public IntegerProgram Program { get; }

    public int[] Integers { get; }

    public SolutionKeeper Solutions { get; }

    public MipSettings Settings { get; }

    public Domain Domain { get; }

    public NodeRelaxation Relaxation { get; }

    public BranchingHistory History { get; }

    /// <summary>Whether it keeps what it learns for <see cref="TakeLessons"/>.</summary>
    public bool IsShared { get => History.IsShared; set => History.IsShared = value; }

    public CancellationToken Token => Relaxation.Token;

    /// <summary>Propagates the rows, the conflicts and the cutoff. False if no wanted solution is left.</summary>
    public bool Propagate()
    {
        if (double.IsFinite(Solutions.Cutoff))
        {
            Solutions.LeaveOutBeyondCutoff();
            Domain.Rows.LimitObjective(Solutions.Cutoff - Program.Constant);
        }

        if (Domain.Propagate())
            return true;
        analysis?.LearnFromFailure();
        return false;
    }

    /// <summary>Opens a level with one change, and propagates it.</summary>
    public bool Descend(BoundChange change)
    {
        Domain.Descend();
        Domain.Tighten(change);
        return Propagate();
    }

    /// <inheritdoc cref="NodeRelaxation.Solve"/>
    public SolveStatus Solve(long? pivotLimit = null) => LearnFrom(Relaxation.Solve(Solutions.Cutoff, pivotLimit));

    /// <inheritdoc cref="NodeRelaxation.Try"/>
    public SolveStatus Try(long pivotLimit) => LearnFrom(Relaxation.Try(Solutions.Cutoff, pivotLimit));

    /// <summary>Offers a point, and says whether it became the incumbent.</summary>
    public bool Submit(double[] point)
    {
        var before = Solutions.Incumbent.Cost;
        return Program.CostOf(point) < before && Solutions.Submit(point, Token) < before;
    }

    /// <summary>Takes in the constraints that the user has added since the last call, if there are any.</summary>
    public bool TakeLazyRows()
    {
        if (lazyRowsTaken == Solutions.LazyRows.Count)
            return false;
        List<Inequality> rows = [.. Solutions.LazyRows.Skip(lazyRowsTaken)];
        lazyRowsTaken += rows.Count;
        Relaxation.Rows.Add(rows.FindAll(row => !Relaxation.Rows.Contains(row)));
        foreach (var row in rows)
            Domain.Rows.Add(row.Terms, 1, row.Side);
        return true;
    }

    /// <summary>A copy of the program within the present bounds on its integers, and with some cuts as rows.</summary>
    public IntegerProgram Export(IReadOnlyList<Inequality> cuts)
    {
        var copy = Program.Copy(cuts);
        for (var j = 0; j < copy.ColumnCount; j++)
        {
            if (copy.IsInteger[j] || Domain.IsFixed(j))
                (copy.Lower[j], copy.Upper[j]) = (Domain.Lower(j), Domain.Upper(j));
        }

        return copy;
    }

    /// <summary>Takes what the other lane has learnt since the last call.</summary>
    public void TakeLessons(NodeState other)
    {
        Domain.TakeGlobalBounds(other.Domain);
        History.TakeObservations(other.History);
        foreach (var conflict in other.unsharedConflicts)
        {
            History.AddConflict(conflict);
            Domain.Conflicts.Add(conflict);
        }

        other.unsharedConflicts.Clear();
    }

    private void Learn(BoundChange[] conflict)
    {
        History.AddConflict(conflict);
        if (IsShared && conflict.Length > 1)
            unsharedConflicts.Add([.. conflict]);
    }

    private SolveStatus LearnFrom(SolveStatus outcome)
    {
        if (outcome == SolveStatus.Cutoff)
            Solutions.Incumbent.Discard(Math.Max(Solutions.Round(Relaxation.Bound), Solutions.Incumbent.Threshold));
        if (analysis is not null && Domain.Level > 0 && outcome is SolveStatus.Infeasible or SolveStatus.Cutoff)
        {
            Solutions.LeaveOutBeyondCutoff();
            proof.Build(outcome, Solutions.Cutoff);
            analysis.LearnFromProof(proof.Terms, proof.Side);
        }

        return outcome;
    }
}
