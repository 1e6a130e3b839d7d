namespace Boxstep;

/// <summary>
/// How far one cost or one bound can change before an optimal basis stops being optimal, in scaled units.
/// </summary>
internal static class Ranging
{
    /// <summary>The changes to a variable's cost that leave every reduced cost with its right sign.</summary>
    public static Interval OfCost(BasicSolution solution, int variable)
    {
        var basis = solution.Basis;
        var range = Interval.Everything;
        if (!basis.IsBasic(variable))
            return Limit(range, RoomOfReducedCost(solution, variable), 1);
        solution.Row.Select(basis.PositionOf(variable));
        solution.Row.Price();
        foreach (var (other, entry) in solution.Row.Entries)
            range = Limit(range, RoomOfReducedCost(solution, other), -entry);
        return range;
    }

    /// <summary>
    /// The values of a variable's bound that leave every basic variable feasible: of both bounds if they are equal,
    /// or else of the one that it rests at, or else of the upper one unless it has only a lower.
    /// </summary>
    public static Interval OfBound(BasicSolution solution, int variable)
    {
        var (program, basis, value) = (solution.Program, solution.Basis, solution.Values[variable]);
        var bounds = new Interval(program.Lower[variable], program.Upper[variable]);
        var status = basis.Statuses[variable];
        if (status is BasisStatus.Basic or BasisStatus.Free)
        {
            return bounds.IsPoint ? bounds
                : bounds.HasLower && !bounds.HasUpper ? new(double.NegativeInfinity, value)
                : new(value, double.PositiveInfinity);
        }

        var range = bounds.IsPoint ? Interval.Everything
            : status == BasisStatus.AtLower ? new(double.NegativeInfinity, bounds.Upper - value)
            : new(bounds.Lower - value, double.PositiveInfinity);
        solution.SolveColumn(variable);
        foreach (var position in solution.Column.Indices)
        {
            var j = basis.VariableAt[position];
            var room = new Interval(program.Lower[j], program.Upper[j]) + -solution.Values[j];
            range = Limit(range, room, -solution.Column[position]);
        }

        return range + value;
    }

    private static Interval RoomOfReducedCost(BasicSolution solution, int variable)
    {
        var (mobility, reducedCost) = (solution.Basis.Mobility[variable], solution.ReducedCosts[variable]);
        return new Interval(
            Basis.CanMove(mobility, 1) ? -reducedCost : double.NegativeInfinity,
            Basis.CanMove(mobility, -1) ? -reducedCost : double.PositiveInfinity);
    }

    /// <summary>
    /// Narrows a range of changes t to those with rate × t within the room. No change at all is always allowed.
    /// </summary>
    private static Interval Limit(Interval range, Interval room, double rate)
    {
        if (Math.Abs(rate) <= SimplexTolerances.Pivot(updates: 0))
            return range;
        var (lower, upper) = room / rate;
        return new Interval(Math.Max(range.Lower, Math.Min(lower, 0)), Math.Min(range.Upper, Math.Max(upper, 0)));
    }
}
