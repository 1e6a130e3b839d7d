using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Writes a two-stage problem as one linear program, with a copy of the second stage for each scenario.
/// </summary>
internal sealed class ExtensiveForm
{
    private readonly StageLayout layout;
    private readonly bool hasNames;
    private readonly Variable[] columns;
    private readonly List<Variable> entryColumns = [];
    private readonly List<double> entryValues = [];

    /// <param name="space">The scenarios.</param>
    /// <param name="hasNames">Whether to keep the names. A copy's name ends in its scenario's number, from 1.</param>
    public ExtensiveForm(ScenarioSpace space, bool hasNames)
    {
        (layout, this.hasNames) = (space.Layout, hasNames);
        Program = new LinearProgram(layout.Sense)
        {
            ObjectiveConstant = space.Core[layout.Constant],
            Name = layout.Name,
        };
        columns = new Variable[layout.Columns];
        AddStage(..layout.FirstColumns, ..layout.FirstRows, space.Core, 1, "");
        for (var s = 0; s < space.Count; s++)
        {
            var probability = space.ProbabilityOf(s);
            AddStage(layout.FirstColumns.., layout.FirstRows.., space.NumbersOf(s), probability, $"_{s + 1}");
        }
    }

    public LinearProgram Program { get; }

    /// <summary>The copy of x.</summary>
    public Variable[] FirstStage => columns[..layout.FirstColumns];

    private void AddStage(Range stageColumns, Range stageRows, double[] numbers, double weight, string suffix)
    {
        for (var j = stageColumns.Start.Value; j < stageColumns.End.GetOffset(layout.Columns); j++)
        {
            var bounds = StageLayout.ColumnBounds(j);
            columns[j] = Program.AddVariable(
                weight * numbers[layout.Cost(j)], numbers[bounds], numbers[bounds + 1],
                FreeName(layout.ColumnNames[j], suffix, Program.Columns));
        }
        for (var i = stageRows.Start.Value; i < stageRows.End.GetOffset(layout.Rows); i++)
        {
            entryColumns.Clear();
            entryValues.Clear();
            foreach (var (j, value) in layout.Row(i, numbers))
            {
                entryColumns.Add(columns[j]);
                entryValues.Add(value);
            }
            var bounds = layout.RowBounds(i);
            Program.AddConstraint(
                numbers[bounds], numbers[bounds + 1], CollectionsMarshal.AsSpan(entryColumns),
                CollectionsMarshal.AsSpan(entryValues), FreeName(layout.RowNames[i], suffix, Program.Rows));
        }
    }

    private string? FreeName(string stem, string suffix, SlotTable taken)
    {
        var name = hasNames ? stem + suffix : null;
        while (name is not null && taken.Find(name) != SlotOrder.None)
            name += "_";
        return name;
    }
}
