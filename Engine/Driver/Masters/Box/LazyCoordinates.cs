namespace Boxstep;

/// <summary>
/// Decides which coordinates have a row in the local problem. One that rests at a bound needs none until the aggregate
/// slope pulls it off, and gives its row up after a few rounds in which the slope has pushed it against the bound.
/// </summary>
internal sealed class LazyCoordinates(BoxstepProblem problem, CoordinateRows rows)
{
    private const int RoundsUntilLazy = 3;

    private readonly int[] slackRounds = new int[problem.Dimension];
    private readonly List<int> added = [];

    /// <summary>Removes the rows that have been slack for long, and adds those that the box needs.</summary>
    /// <returns>The coordinates that got a row. The next call overwrites the list.</returns>
    public List<int> FollowBox(Box box)
    {
        rows.Deactivate(i => slackRounds[i] >= RoundsUntilLazy && box.Center[i] == rows.Anchor[i]);
        return ActivateWhere(i => !RestsAtBound(i, box));
    }

    /// <summary>Adds the rows of the coordinates along which the aggregate cut rises into the box.</summary>
    /// <inheritdoc cref="FollowBox" path="/returns"/>
    public List<int> FollowSlope(Box box, AggregateCut aggregate) => ActivateWhere(i => aggregate.SlopeSign(i) switch
    {
        > 0 => box.Upper[i] > rows.Anchor[i],
        < 0 => box.Lower[i] < rows.Anchor[i],
        _ => false,
    });

    public void CountSlackRounds(Box box, ReadOnlySpan<double> point, AggregateCut aggregate)
    {
        foreach (var i in rows.Active)
        {
            var isSlack = point[i] == rows.Anchor[i] && RestsAtBound(i, box) && aggregate.SlopeSign(i) != 0;
            slackRounds[i] = isSlack ? slackRounds[i] + 1 : 0;
        }
    }

    private bool RestsAtBound(int i, Box box) =>
        rows.Anchor[i] == problem.Lower[i] ? box.Lower[i] == problem.Lower[i]
        : rows.Anchor[i] == problem.Upper[i] && box.Upper[i] == problem.Upper[i];

    private List<int> ActivateWhere(Predicate<int> needsRow)
    {
        added.Clear();
        for (var i = 0; i < slackRounds.Length; i++)
        {
            if (!rows.IsActive(i) && needsRow(i))
            {
                added.Add(i);
                slackRounds[i] = 0;
            }
        }

        rows.Activate(added);
        return added;
    }
}
