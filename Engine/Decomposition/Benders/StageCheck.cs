namespace Boxstep;

/// <summary>
/// Shows a two-stage solution and its bound to the last check, with the caller's own numbers. The scenarios are solved
/// once more for this only if what their tolerance lets through could be worth a part of the gap.
/// </summary>
internal sealed class StageCheck(BendersModel model, BoxstepOptions options, Deadline deadline)
{
    private readonly ScenarioSpace space = model.Merged;
    private readonly StageLayout layout = model.Space.Layout;

    /// <summary>The pivots on scenarios.</summary>
    public long Pivots { get; private set; }

    /// <returns>The objective of the values that were checked; null if they fail.</returns>
    public double? ObjectiveOf(StageSolution solution)
    {
        var (decision, objective) = solution.Best!.Value;
        var values = new double[layout.Columns];
        for (var j = 0; j < decision.Count; j++)
            values[j] = decision[j];

        var reach = Math.Max(VectorKernels.MaxMagnitude(values), model.Sizes.LargestSide);
        var check = new OptimalityCheck(options.ValueScale, reach, SimplexOptions.Default.PrimalTolerance);
        check.AddConstant(layout.Sign * space.Core[layout.Constant]);
        check.AddUnseenCost(model.Sizes.LargestCost);
        AddStage(ref check, ..layout.FirstColumns, ..layout.FirstRows, space.Core, values, 1, i => solution.Duals![i]);

        var estimate = check;
        estimate.AddConstant(layout.Sign * objective - check.Objective);
        estimate.AddBound(layout.Sign * solution.Bound);
        estimate.AddError(SimplexOptions.Default.PrimalTolerance * model.Sizes.LargestCost);
        var isAsStated = model.Solved == space && model.Oracle is
        { Tolerance: not ScenarioTolerance.Lenient, HasLeftViolation: false };
        if (isAsStated && estimate.Passes(options.CheckedGap))
            return objective;

        if (!TryAddScenarios(ref check, values))
            return null;
        check.AddBound(layout.Sign * solution.Bound);
        return check.Passes(options.CheckedGap) ? layout.Sign * check.Objective : null;
    }

    private bool TryAddScenarios(ref OptimalityCheck check, double[] values)
    {
        var (stage, cursor) = (model.Oracle.NewStage(), new ScenarioCursor(space));
        var program = stage.Program;
        stage.MoveTo(values.AsSpan(0, layout.FirstColumns));
        for (var s = 0; s < space.Count; s++)
        {
            stage.Load(s);
            cursor.MoveTo(s);
            var status = deadline.HasPassed(out var stop) ? stop : stage.Solve(deadline);
            (var probability, Pivots) = (space.ProbabilityOf(s), program.Pivots);
            if (status == SolveStatus.Unbounded && probability == 0)
                continue;

            // Such a violation has the price of a feasibility cut, which a tighter tolerance brings out.
            var isLoose = program.LeavesViolation && stage.Tolerance == ScenarioTolerance.Ordinary;
            if (status != SolveStatus.Optimal || isLoose)
                return false;

            for (var j = layout.FirstColumns; j < layout.Columns; j++)
                values[j] = program.Value(layout.VariableOfColumn(j));
            AddStage(
                ref check, layout.FirstColumns.., layout.FirstRows.., cursor.Numbers, values, probability,
                i => probability * program.Marginal(layout.VariableOfRow(i)));
        }

        return true;
    }

    private void AddStage(
        ref OptimalityCheck check, Range columns, Range rows, double[] numbers, double[] values, double probability,
        Func<int, double> dualOf)
    {
        for (var j = columns.Start.Value; j < columns.End.GetOffset(layout.Columns); j++)
        {
            var (cost, bounds) = (layout.Sign * probability * numbers[layout.Cost(j)], StageLayout.ColumnBounds(j));
            check.AddValue(cost, values[j], numbers[bounds], numbers[bounds + 1]);
        }

        for (var i = rows.Start.Value; i < rows.End.GetOffset(layout.Rows); i++)
        {
            // The bound covers what a slack row loses, so only a violation is weighed by the dual.
            var (lower, upper) = (numbers[layout.RowBounds(i)], numbers[layout.RowBounds(i) + 1]);
            var activity = CompensatedSum.Dot(layout.Row(i, numbers), values).Sum;
            var side = activity.Minus(lower) < 0 ? 1 : activity.Minus(upper) > 0 ? -1 : 0;
            if (side != 0)
                check.AddRow(layout.Row(i, numbers), values, lower, upper, side * Math.Abs(dualOf(i)));
        }
    }
}
