namespace Boxstep;

/// <summary>One round of cuts: runs the separators, and moves the best cuts of the pool into the relaxation.</summary>
internal sealed class Separation
{
    /// <summary>A round at the root may add one more for each fractional integer.</summary>
    private const int MostCutsAtRoot = 500;
    private const int MostCutsInTree = 20;

    /// <summary>A cut may be longer by this share of the columns.</summary>
    private const double ColumnShare = 0.15;

    private readonly SeparationPoint point;
    private readonly CutPool pool;
    private readonly RowRounding rounding;
    private readonly CliqueTable cliques;
    private readonly DicutSeparator dicuts;
    private readonly ISeparator[] separators;
    private readonly Func<double[], List<Inequality>>? userCuts;

    public Separation(NodeState state)
    {
        var (program, domain, features) = (state.Program, state.Domain, state.Settings.Features);
        (point, userCuts) = (new SeparationPoint(program, domain, state.Relaxation), state.Settings.UserCuts);
        var longestCut = state.Settings.Effort.LongestCut + (int)(ColumnShare * program.ColumnCount);
        pool = new CutPool(program.ColumnCount) { LongestCut = longestCut };
        var builder = new CutBuilder(point);
        rounding = new RowRounding(point, builder, features.HasFlag(MipFeatures.CoverCuts));
        cliques = new CliqueTable(domain);
        ISeparator[] all =
        [
            new ImpliedBoundSeparator(cliques, builder, program.ColumnCount),
            new CliqueSeparator(cliques, builder),
            dicuts = new DicutSeparator(point, builder),
            new GomorySeparator(rounding),
            new AggregatedRowSeparator(rounding),
            new ZeroHalfSeparator(rounding),
        ];
        separators = Array.FindAll(all, separator => features.HasFlag(separator.Feature));
    }

    /// <summary>The entries visited so far.</summary>
    public long Work => rounding.Work + pool.Work + cliques.Work + dicuts.Work;

    /// <summary>Cuts off the relaxation's optimum, and says whether it could.</summary>
    public bool TryCut()
    {
        point.Update();
        foreach (var separator in separators)
        {
            point.Relaxation.Token.ThrowIfCancellationRequested();
            if (!point.Domain.IsInfeasible)
                separator.Separate(point, pool);
        }

        var cuts = pool.Select(point, point.IsAtRoot ? MostCutsAtRoot + point.Fractional.Count : MostCutsInTree);
        if (cuts.Count > 0)
            point.Rows.Add(cuts);
        return cuts.Count > 0;
    }

    /// <summary>The same with the user's cuts.</summary>
    public bool TryUserCuts()
    {
        if (userCuts is null)
            return false;
        var values = point.Relaxation.Point();
        var cuts = userCuts(values).FindAll(cut => cut.Efficacy(values) > MipTolerances.LeastEfficacy);
        if (cuts.Count > 0)
            point.Rows.Add(cuts);
        return cuts.Count > 0;
    }

    /// <summary>Returns to the pool the cuts that have been slack for more than so many solves.</summary>
    public void RetireCuts(int age)
    {
        foreach (var cut in point.Rows.RemoveOlderThan(age))
            pool.Add(cut);
    }
}
