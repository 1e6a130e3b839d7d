namespace Boxstep;

/// <summary>How large the numbers of a two-stage problem get, over the base program and all scenarios.</summary>
internal sealed class ScenarioSizes
{
    private readonly ScenarioSpace space;
    private readonly double[] largestInRow;
    private readonly double[] largestInColumn;
    private readonly bool hasTinyEntry;

    public ScenarioSizes(ScenarioSpace space)
    {
        var layout = (this.space = space).Layout;
        (largestInRow, largestInColumn) = (new double[layout.Rows], new double[layout.Columns]);
        CostUnit = CostScale.Unit(MeanCosts);
        for (var place = 0; place < space.Core.Length; place++)
            hasTinyEntry |= Measure(place, space.Core[place]);
        foreach (var realization in space.Distributions.SelectMany(distribution => distribution))
        {
            for (var k = 0; k < realization.Places.Length; k++)
                hasTinyEntry |= Measure(realization.Places[k], realization.Values[k]);
        }
    }

    public ReadOnlySpan<double> MeanCosts => space.Mean.Core.AsSpan(space.Layout.Cost(0), space.Layout.Columns);

    /// <inheritdoc cref="CostScale.Unit"/>
    public double CostUnit { get; }

    public double LargestCost { get; private set; }

    /// <summary>The largest side that a row must reach: a positive lower bound, or a negative upper one.</summary>
    public double LargestSide { get; private set; }

    /// <summary>The same scenarios without their <see cref="Residue"/>; the space itself if it has none.</summary>
    public ScenarioSpace WithoutResidue()
    {
        if (!hasTinyEntry)
            return space;

        double[] core = [.. space.Core.Select((value, place) => Cleaned(place, value))];
        return new ScenarioSpace(
            space.Layout, core, Array.ConvertAll(space.Distributions, set => Array.ConvertAll(set, Clean)));

        Realization Clean(Realization realization) => Realization.Of(
            realization.Probability, realization.Changes.Select(c => (c.Place, Cleaned(c.Place, c.Value))), core);
    }

    private double Cleaned(int place, double value) =>
        space.Layout[place] is (NumberKind.Coefficient, var i, var j) &&
        Residue.Is(value, largestInRow[i], largestInColumn[j])
            ? 0
            : value;

    /// <returns>Whether the number is a tiny coefficient.</returns>
    private bool Measure(int place, double value)
    {
        var ((kind, i, j), size) = (space.Layout[place], double.IsFinite(value) ? Math.Abs(value) : 0);
        if (i >= 0)
            largestInRow[i] = Math.Max(largestInRow[i], size);
        if (kind == NumberKind.Coefficient)
            largestInColumn[j] = Math.Max(largestInColumn[j], size);
        if (kind == NumberKind.Cost && j >= 0)
        {
            largestInColumn[j] = Math.Max(largestInColumn[j], size / CostUnit);
            LargestCost = Math.Max(LargestCost, size);
        }

        if (kind is NumberKind.RowLower or NumberKind.RowUpper)
            LargestSide = Math.Max(LargestSide, kind == NumberKind.RowLower ? value : -value);
        return kind == NumberKind.Coefficient && size > 0 && Residue.IsTiny(size);
    }
}
