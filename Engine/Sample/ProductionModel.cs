namespace Boxstep.Sample;

/// <summary>How much of each product to make and to store in each week, and how many extra shifts to work.</summary>
public sealed class ProductionModel
{
    public ProductionModel(Factory factory)
    {
        var (products, weeks) = (factory.Products, Enumerable.Range(1, factory.Weeks).ToList());
        var pairs = (from product in products from week in weeks select (product.Sku, week)).ToList();
        var make = pairs.ToDictionary(at => at, at => Program.AddVariable(name: $"make[{at.Sku},{at.week}]"));
        var stock = pairs.ToDictionary(at => at, at => Program.AddVariable(name: $"stock[{at.Sku},{at.week}]"));
        Shifts = weeks.ConvertAll(week => Program.AddInteger(upper: Factory.MostShifts, name: $"shifts[{week}]"));

        var demands = new Dictionary<(string, int), Constraint>();
        foreach (var (product, week) in from product in products from week in weeks select (product, week))
        {
            var at = (product.Sku, week);
            LinearExpression carried = week > 1 ? stock[(product.Sku, week - 1)] : default(LinearExpression);
            demands[at] = Program.AddConstraint(
                carried + make[at] - stock[at] == product.Demand[week - 1], $"demand[{product.Sku},{week}]");
        }

        Demands = demands;
        Hours = weeks.ConvertAll(week => Program.AddConstraint(
            products.Sum(p => p.Hours * make[(p.Sku, week)])
                <= factory.WeeklyHours + Factory.ShiftHours * Shifts[week - 1],
            $"hours[{week}]"));

        StorageCost = products.Sum(p => p.StorageCost * weeks.Sum(week => stock[(p.Sku, week)]));
        var makingCost = products.Sum(p => p.Cost * weeks.Sum(week => make[(p.Sku, week)]));
        Program.SetObjective(makingCost + StorageCost + Factory.ShiftCost * Shifts.Sum());
    }

    public LinearProgram Program { get; } = new() { Name = "production" };

    public IReadOnlyList<Variable> Shifts { get; }

    public IReadOnlyDictionary<(string Sku, int Week), Constraint> Demands { get; }

    public IReadOnlyList<Constraint> Hours { get; }

    public LinearExpression StorageCost { get; }
}
