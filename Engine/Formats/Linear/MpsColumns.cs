using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>Gathers the entries of one MPS column after another, and adds each column to the program whole.</summary>
internal sealed class MpsColumns(TextScanner text, LinearProgram program)
{
    private readonly List<Constraint> rows = [];
    private readonly List<double> values = [];
    private readonly HashSet<int> rowsSeen = [];
    private readonly List<Variable> variables = [];
    private double cost;

    public NameIndex Names { get; } = new();

    /// <summary>The column that is taking entries; null if there is none.</summary>
    public string? Open { get; private set; }

    /// <summary>The variable of a column that is finished.</summary>
    public Variable this[int column] => variables[column];

    public void Start(string name)
    {
        Finish();
        if (!Names.TryAdd(name))
            throw text.Error($"the column {TextScanner.Quote(name)} appears again; its entries must stand together");
        Open = name;
    }

    /// <summary>Takes an entry in a constraint, or in the objective if that is null.</summary>
    public void Add(Constraint? row, double value, string rowName)
    {
        if (!rowsSeen.Add(row?.Slot ?? -1))
            throw text.Error($"the column has two entries in the row {TextScanner.Quote(rowName)}");
        if (row is null)
        {
            cost = value;
            return;
        }
        rows.Add(row.Value);
        values.Add(value);
    }

    public void Finish()
    {
        if (Open is null)
            return;
        variables.Add(program.AddVariable(
            cost, 0, double.PositiveInfinity, CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(values),
            Open));

        // Clear would sweep a table as large as the longest column so far.
        rowsSeen.Remove(-1);
        foreach (var row in rows)
            rowsSeen.Remove(row.Slot);
        rows.Clear();
        values.Clear();
        (cost, Open) = (0, null);
    }
}
