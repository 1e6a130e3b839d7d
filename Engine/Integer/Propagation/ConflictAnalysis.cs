using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Traces an infeasible node to a few of its bounds, and learns that they cannot hold together (Achterberg, 2007). The
/// bounds of the deepest level are replaced by their reasons until one is left: the first unique implication point.
/// Bounds on continuous columns are always replaced, since they cannot be negated.
/// </summary>
/// <param name="domain">The node.</param>
/// <param name="longestConflict">A longer conflict would rarely apply again, and is not kept.</param>
/// <param name="onLearnt">Sees each conflict that is kept.</param>
internal sealed class ConflictAnalysis(Domain domain, int longestConflict, Action<BoundChange[]> onLearnt)
{
    private readonly List<double> gains = [];
    private readonly List<int> gainSteps = [];
    private readonly List<BoundChange> learnt = [];
    private bool[] isCause = [];
    private int causeCount;
    private int deepCount;
    private int deepStart;

    /// <summary>Learns from the failure of propagation.</summary>
    public void LearnFromFailure()
    {
        if (domain.Level == 0 || domain.Failure is not var (reason, conflict) || reason == Domain.NoReason)
            return;
        Start();
        if (conflict is not null)
            MarkConflict(conflict, except: -1, domain.TrailLength);
        else
            MarkRow(domain.Rows.Terms(reason), domain.Rows.Side(reason), except: -1, domain.TrailLength);
        Resolve();
    }

    /// <summary>Learns from a valid row Σ weight × literal ≤ side, if the node's bounds cannot meet it.</summary>
    public void LearnFromProof(SparseLine terms, double side)
    {
        if (domain.Level == 0)
            return;
        Start();
        if (MarkRow(terms, side, except: -1, domain.TrailLength))
            Resolve();
    }

    private void Start()
    {
        Growth.Ensure(ref isCause, domain.TrailLength);
        isCause.AsSpan(domain.StartOf(1)..domain.TrailLength).Clear();
        (causeCount, deepCount, deepStart) = (0, 0, domain.StartOf(domain.Level));
        learnt.Clear();
    }

    private void Resolve()
    {
        for (var position = domain.TrailLength - 1; causeCount > 0; position--)
        {
            if (!isCause[position])
                continue;
            ref readonly var step = ref domain[position];
            var isInteger = domain.IsInteger(step.Change.Column);
            var isReplaced = !isInteger || (position >= deepStart && deepCount > 1);
            (causeCount, deepCount) = (causeCount - 1, deepCount - Branchless.Count(position >= deepStart));
            if (isReplaced && step.Reason != Domain.NoReason)
                MarkReason(step, position);
            else if (!isInteger)
                return;
            else if (!HasLiteral(step.Change.Literal))
                learnt.Add(step.Change);
            if (learnt.Count > longestConflict || causeCount > 10 * longestConflict)
                return;
        }

        if (learnt.Count == 0)
            return;
        BoundChange[] conflict = [.. learnt];
        onLearnt(conflict);
        if (conflict is [var only])
            domain.TightenGlobally(only.Negation);
        else
            domain.Conflicts.Add(conflict);
    }

    /// <summary>Steps are met latest first, so a bound that is there already is the tighter one.</summary>
    private bool HasLiteral(int literal)
    {
        foreach (var change in learnt)
        {
            if (change.Literal == literal)
                return true;
        }

        return false;
    }

    private void MarkReason(in Domain.Step step, int position)
    {
        var opposite = step.Change.Literal ^ 1;
        if (step.Conflict is { } conflict)
        {
            MarkConflict(conflict, opposite, position);
            return;
        }

        // The row would be violated if the opposite literal were one above its new limit.
        var terms = domain.Rows.Terms(step.Reason);
        var excess = domain.IsInteger(step.Change.Column)
            ? terms.Values[terms.Indices.IndexOf(opposite)] * step.Change.Negation.Value
            : double.NegativeInfinity;
        if (!MarkRow(terms, domain.Rows.Side(step.Reason) - excess, opposite, position))
            MarkAll();
    }

    private void MarkConflict(BoundChange[] conflict, int except, int position)
    {
        foreach (var (literal, value) in conflict)
        {
            var step = literal == except ? -1 : domain.StepBefore(literal, position);
            while (step >= 0 && domain[step].Old >= value)
                step = domain[step].Previous;
            if (step >= 0)
                Mark(step);
        }
    }

    /// <summary>
    /// Marks enough of the bounds before a position to take a row beyond its side, and leaves out those that add least.
    /// If they do not take it clearly beyond, it marks none and returns false.
    /// </summary>
    private bool MarkRow(SparseLine terms, double side, int except, int position)
    {
        var (global, sum, size) = (domain.GlobalBounds, 0.0, Math.Abs(side));
        gains.Clear();
        gainSteps.Clear();
        foreach (var (literal, weight) in terms)
        {
            if (literal == except)
                continue;
            var step = domain.StepBefore(literal, position);
            var bound = step < 0 ? global[literal] : domain[step].Change.Value;
            (sum, size) = (sum + weight * bound, size + Math.Abs(weight * bound));
            if (step < 0)
                continue;
            gains.Add(weight * (bound - global[literal]));
            gainSteps.Add(step);
        }

        var surplus = sum - side - MipTolerances.Feasibility - MipTolerances.SumError * size;
        if (!(surplus >= 0))
        {
            // A row that propagation found violated is so with all its bounds.
            if (except < 0 && domain.IsInfeasible)
                MarkAll();
            return false;
        }

        CollectionsMarshal.AsSpan(gains).Sort(CollectionsMarshal.AsSpan(gainSteps));
        for (var k = 0; k < gains.Count; k++)
        {
            if (!isCause[gainSteps[k]] && gains[k] <= surplus)
                surplus -= gains[k];
            else
                Mark(gainSteps[k]);
        }

        return true;
    }

    private void MarkAll()
    {
        foreach (var step in gainSteps)
            Mark(step);
    }

    private void Mark(int step)
    {
        if (isCause[step])
            return;
        isCause[step] = true;
        (causeCount, deepCount) = (causeCount + 1, deepCount + Branchless.Count(step >= deepStart));
    }
}
