namespace Boxstep;

/// <summary>
/// Makes an integer program smaller and its relaxation tighter, and keeps at least one optimal solution (Achterberg,
/// Bixby, Gu, Rothberg and Weninger, 2020). Cheap rules follow each change, and dearer ones sweep the whole program
/// for as long as that pays.
/// </summary>
/// <param name="workspace">The program.</param>
/// <param name="features">The rules that may be used.</param>
/// <param name="token">Stops it, by an exception.</param>
internal sealed class MipPresolver(PresolveWorkspace workspace, MipFeatures features, CancellationToken token)
{
    private const int MostSweeps = 12;
    private const int MostRounds = 40;

    /// <summary>After a sweep that removes a smaller share of the rows and columns, another is not worth it.</summary>
    private const double WorthwhileShare = 0.03;

    private bool narrowsContinuous;

    public void Run()
    {
        if ((features & MipFeatures.Presolve) == 0)
            return;
        FollowChanges();
        Sweep();

        // Bounds on continuous columns come late, because they hide that a column is free in effect.
        narrowsContinuous = true;
        for (var row = 0; row < workspace.Program.RowCount; row++)
            workspace.ChangedRows.Add(row);
        FollowChanges();
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var size = workspace.Size;
            Apply(MipFeatures.Probing, workspace => Probing.Sweep(workspace, token));
            if (workspace.Size == size)
                break;
            Sweep();
            if (workspace.Size >= (1 - WorthwhileShare) * size)
                break;
        }

        Apply(MipFeatures.CliqueMerging, CliqueMerging.Sweep);
    }

    private void Sweep()
    {
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var size = workspace.Size;
            Apply(MipFeatures.ParallelRows, ProportionalRows.Sweep);
            Apply(MipFeatures.Aggregation, ColumnAggregation.Sweep);
            Apply(MipFeatures.ImpliedIntegers, ImpliedIntegers.Sweep);
            Apply(MipFeatures.DominatedColumns, ColumnDomination.Sweep);
            if (workspace.Size >= (1 - WorthwhileShare) * size)
                break;
        }
    }

    private void Apply(MipFeatures feature, Action<PresolveWorkspace> rule)
    {
        if (!features.HasFlag(feature) || workspace.IsInfeasible)
            return;
        rule(workspace);
        FollowChanges();
    }

    private void FollowChanges()
    {
        for (var round = 0; round < MostRounds; round++)
        {
            token.ThrowIfCancellationRequested();
            if (workspace.ChangedRows.Count + workspace.ChangedColumns.Count == 0)
                return;
            foreach (var column in workspace.ChangedColumns.Take())
            {
                if (workspace.HasColumn(column) && !workspace.IsInfeasible)
                    VisitColumn(column);
            }

            foreach (var row in workspace.ChangedRows.Take())
            {
                if (workspace.HasRow(row) && !workspace.IsInfeasible)
                    VisitRow(row);
            }
        }
    }

    private void VisitColumn(int column)
    {
        if (workspace.Program.Lower[column] == workspace.Program.Upper[column])
            workspace.Fix(column, workspace.Program.Lower[column]);
        else if (features.HasFlag(MipFeatures.DualFixing))
            DualFixing.Apply(workspace, column);
    }

    private void VisitRow(int row)
    {
        if (RowRemoval.TryApply(workspace, row))
            return;
        if (features.HasFlag(MipFeatures.CoefficientTightening))
        {
            WholeRow.Apply(workspace, row);
            CoefficientTightening.Apply(workspace, row);
        }

        if (features.HasFlag(MipFeatures.Aggregation) && ColumnAggregation.TryDoubleton(workspace, row))
            return;
        if (features.HasFlag(MipFeatures.BoundTightening))
            BoundTightening.Apply(workspace, row, narrowsContinuous);
    }
}
