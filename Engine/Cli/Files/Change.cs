namespace Boxstep.Cli;

/// <summary>The first word of a line in a script of changes.</summary>
internal enum ChangeKind
{
    /// <summary>A column's or arc's cost becomes <c>Value</c>.</summary>
    Cost,

    /// <summary>A column's or arc's bounds become <c>Lower</c> and <c>Upper</c>.</summary>
    Bounds,

    /// <summary>A row's bounds become <c>Lower</c> and <c>Upper</c>.</summary>
    Range,

    /// <summary>A node's supply becomes <c>Value</c>.</summary>
    Supply,

    /// <summary>A new column, of cost <c>Value</c>, with bounds and with entries in rows.</summary>
    Column,

    /// <summary>A new row, with bounds and with entries in columns.</summary>
    Row,

    Solve,
}

/// <summary>One line of a script of changes, with every name resolved to an index from 0.</summary>
internal sealed record Change(ChangeKind Kind, int Line)
{
    /// <summary>The column, arc, row or node. A new column or row takes the next index.</summary>
    public int Target { get; init; }

    /// <summary>The name of a new column or row.</summary>
    public string? Name { get; init; }

    public double Value { get; init; }

    public double Lower { get; init; }

    public double Upper { get; init; }

    /// <summary>Where a new column or row has its entries.</summary>
    public int[] Indices { get; init; } = [];

    public double[] Coefficients { get; init; } = [];
}
