namespace Boxstep.Tests;

/// <summary>
/// A small business model in decimal numbers, built around a plan that meets its rows. Each variable and row belongs
/// to a part: a block or a stage. Plans and right-hand sides have one number for each scenario.
/// </summary>
internal sealed class ModelSketch(Random random, int scenarios, bool hasWideRange)
{
    /// <summary>The part of the coupling rows, and of the variables that stand in no other.</summary>
    public const int Shared = -1;

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public int Scenarios => scenarios;

    /// <summary>Plants that share the demand for some products, and a raw material.</summary>
    public void AddPlants()
    {
        var products = random.Next(1, 4);
        var make = Many(random.Next(1, 5), plant => Many(products, _ => AddColumn(plant)));
        foreach (var line in make)
        {
            AddRow(line[0].Part, '<', [.. line.Select(x => (x, Number(3)))]);
            if (random.Next(3) == 0)
            {
                var (power, use) = (AddColumn(line[0].Part, mayBeBounded: false), Number(2));
                power.Plan = [.. line[0].Plan.Select(amount => use * amount)];
                AddRow(power.Part, '=', [(line[0], use), (power, -1)]);
            }
        }

        for (var p = 0; p < products; p++)
            AddRow(Shared, random.Next(2) == 0 ? '=' : '>', [.. make.Select(line => (line[p], 1m))]);
        if (random.Next(2) == 0)
            AddRow(Shared, '<', [.. make.SelectMany(line => line).Select(x => (x, Number(3)))]);
    }

    /// <summary>A transportation problem, whose sources are the blocks. It is often balanced, and degenerate.</summary>
    public void AddLanes()
    {
        var (sinks, kind) = (random.Next(2, 5), random.Next(2) == 0 ? '=' : '<');
        var lanes = Many(random.Next(2, 5), source => Many(sinks, _ => AddColumn(source, mayBeBounded: false)));
        foreach (var source in lanes)
            AddRow(source[0].Part, kind, [.. source.Select(x => (x, 1m))]);
        for (var sink = 0; sink < sinks; sink++)
            AddRow(Shared, '=', [.. lanes.Select(source => (source[sink], 1m))]);
    }

    /// <summary>Blocks and coupling rows of no particular shape.</summary>
    public void AddAnyBlocks()
    {
        foreach (var block in Many(random.Next(1, 4), k => Many(random.Next(2, 5), _ => AddColumn(k))))
            Many(random.Next(1, 3), _ => AddAnyRow(block[0].Part, block));
        Many(random.Next(2), _ => AddColumn(Shared));
        Many(random.Next(1, 4), _ => AddAnyRow(Shared, [.. Columns]));
    }

    /// <summary>Capacities are bought in stage 0, and in stage 1 serve a random demand.</summary>
    public void AddCapacities()
    {
        var (markets, capacities) = (random.Next(1, 4), Many(random.Next(1, 4), _ => AddColumn(0, false)));
        var ships = Many(capacities.Length, _ => Many(markets, _ => AddColumn(1, false, isRandom: true)));
        foreach (var (capacity, line) in capacities.Zip(ships))
        {
            Array.Fill(capacity.Plan, Many(scenarios, s => line.Sum(x => x.Plan[s])).Max());
            var kind = scenarios == 1 && random.Next(2) == 0 ? '=' : '<';
            Array.Clear(AddRow(1, kind, [.. line.Select(x => (x, 1m)), (capacity, -1)]).Sides);
        }

        AddRow(0, '<', [.. capacities.Select(x => (x, Number(2)))]);
        for (var market = 0; market < markets; market++)
            AddRow(1, random.Next(3) == 0 ? '=' : '>', [.. ships.Select(line => (line[market], 1m))]);
    }

    /// <summary>Two stages of no particular shape.</summary>
    public void AddAnyStages()
    {
        var first = Many(random.Next(1, 5), _ => AddColumn(0));
        Many(random.Next(2), _ => AddAnyRow(0, first));
        Many(random.Next(2, 6), _ => AddColumn(1, isRandom: true));
        Many(random.Next(1, 4), _ => AddAnyRow(1, [.. Columns]));
    }

    public Column AddColumn(int part, double cost, double upper = double.PositiveInfinity)
    {
        Columns.Add(new Column(part) { Cost = cost, Upper = upper, Plan = new decimal[scenarios] });
        return Columns[^1];
    }

    /// <summary>Adds a row that the plan meets, often with no slack.</summary>
    public Row AddRow(int part, char kind, (Column Column, decimal Entry)[] terms)
    {
        var slack = kind == '=' || random.Next(2) == 0 ? 0 : (kind == '<' ? 1 : -1) * Number(10);
        var sides = Many(scenarios, s => terms.Sum(term => term.Entry * term.Column.Plan[s]) + slack);
        Rows.Add(new Row(part, kind, terms.ToDictionary(term => term.Column, term => (double)term.Entry), sides));
        return Rows[^1];
    }

    /// <summary>A positive number with two decimals.</summary>
    public decimal Number(int most) => random.Next(1, 100 * most + 1) / 100m;

    private static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    private Column AddColumn(int part, bool mayBeBounded = true, bool isRandom = false)
    {
        var (size, isIdle) = (hasWideRange ? Power(0, 5) : 1, random.Next(3) == 0);
        var column = AddColumn(part, (double)(Number(20) * (hasWideRange ? Power(-2, 5) : 1)));
        for (var s = 0; s < scenarios; s++)
            column.Plan[s] = s > 0 && !isRandom ? column.Plan[0] : isIdle ? 0 : Number(20) * size;
        if (mayBeBounded && random.Next(3) == 0)
        {
            column.Upper = (double)(column.Plan.Max() + random.Next(2) * Number(10));
            column.Cost *= random.Next(-1, 2);
        }

        return column;
    }

    private Row AddAnyRow(int part, Column[] columns) => AddRow(part, "<>>="[random.Next(4)], [.. columns
        .Where(x => x == columns[^1] || random.Next(3) > 0)
        .Select(x => (x, (random.Next(2) == 0 ? 1 : Number(5)) * (random.Next(4) == 0 ? -1 : 1)))]);

    private decimal Power(int least, int most) => (decimal)Math.Pow(10, random.Next(least, most + 1));

    internal sealed class Column(int part)
    {
        public int Part => part;

        public double Cost { get; set; }

        public double Upper { get; set; }

        public decimal[] Plan { get; set; }
    }

    internal sealed record Row(int Part, char Kind, Dictionary<Column, double> Terms, decimal[] Sides);
}
