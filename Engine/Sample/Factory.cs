namespace Boxstep.Sample;

/// <summary>Something to make, with the cost of making and of storing one, its hours, and each week's demand.</summary>
public sealed record Product(string Sku, decimal Cost, decimal StorageCost, double Hours, IReadOnlyList<int> Demand);

/// <summary>One line, whose regular hours in a week can be added to by a few extra shifts.</summary>
public sealed record Factory(IReadOnlyList<Product> Products, int Weeks, double WeeklyHours)
{
    public const double ShiftHours = 40;
    public const int MostShifts = 12;
    public const decimal ShiftCost = 900;

    /// <summary>Invented data, with a peak in the middle that the regular hours cannot meet.</summary>
    public static Factory Example(int products = 200, int weeks = 26)
    {
        var random = new Random(1);
        Product[] catalog = [.. Enumerable.Range(1, products).Select(number => new Product(
            $"P{number}", random.Next(500, 4000) / 100m, random.Next(20, 200) / 100m, random.Next(5, 30) / 100.0,
            [.. Enumerable.Range(0, weeks).Select(Demand)]))];
        var allHours = catalog.Sum(product => product.Hours * product.Demand.Sum());
        return new Factory(catalog, weeks, Math.Round(0.95 * allHours / weeks));

        int Demand(int week) => (int)(random.Next(20, 60) * (1 + 0.5 * Math.Sin(Math.PI * week / weeks)));
    }
}
