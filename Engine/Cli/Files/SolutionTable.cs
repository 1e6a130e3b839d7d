namespace Boxstep.Cli;

/// <summary>
/// A part of a solution: named items, with columns of numbers or texts. Values are taken at once, so the solver may go
/// on afterwards. NaN and null stand for "none".
/// </summary>
internal sealed class SolutionTable(string name, int count, Func<int, string> itemName)
{
    private readonly List<(string Key, Array Values)> columns = [];

    /// <summary>A table of items that go by their number from 1.</summary>
    public SolutionTable(string name, int count)
        : this(name, count, i => $"{i + 1}")
    {
    }

    public string Name => name;

    public IReadOnlyList<string> Items { get; } = Take(count, itemName);

    /// <summary>Each column's camel-case key, and its array of doubles or of strings.</summary>
    public IReadOnlyList<(string Key, Array Values)> Columns => columns;

    public SolutionTable Add(string key, Func<int, double> number)
    {
        columns.Add((key, Take(Items.Count, number)));
        return this;
    }

    public SolutionTable Add(string key, Func<int, string?> text)
    {
        columns.Add((key, Take(Items.Count, text)));
        return this;
    }

    private static T[] Take<T>(int count, Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];
}
