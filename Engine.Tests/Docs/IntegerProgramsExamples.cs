namespace Boxstep.Tests;

public class IntegerProgramsExamples
{
    [Fact]
    public void A_production_plan_with_set_ups_is_solved_edited_and_watched()
    {
        double[] demand = [20, 0, 35, 50, 10, 40];
        var plan = new LinearProgram();
        var make = demand.Select(_ => plan.AddVariable(cost: 2)).ToArray();
        var setUp = demand.Select(_ => plan.AddBinary(cost: 90)).ToArray();
        LinearExpression stock = 0;
        for (var week = 0; week < demand.Length; week++)
        {
            var left = plan.AddVariable(cost: 1);
            plan.AddConstraint(stock + make[week] - left == demand[week]);
            plan.AddConstraint(make[week] <= 100 * setUp[week]);
            stock = left;
        }

        var solver = new MipSolver(plan);
        var best = solver.Solve();
        var cost = best.Objective;                                  // 650
        var runs = setUp.Count(week => best.Value(week) == 1);      // 3; the values are exactly whole
        Assert.Equal((650, 3), (Math.Round(cost, 6), runs));

        plan.SetCost(setUp[0], 150);
        var next = solver.Solve();                                  // 710
        var guess = new Dictionary<Variable, double> { [setUp[0]] = 1, [setUp[2]] = 1 };
        var guided = new MipSolver(plan).Solve(start: guess);
        Assert.Equal((710, 710), (Math.Round(next.Objective, 6), Math.Round(guided.Objective, 6)));

        var token = new CancellationToken(canceled: true);
        var watched = new MipSolver(plan, new() { TimeLimit = TimeSpan.FromSeconds(10), Gap = 1e-4 })
        {
            OnIncumbent = point => Console.WriteLine($"a plan at {point.Objective}"),
        };
        var sofar = watched.Solve(cancellationToken: token);
        if (sofar.Status is SolveStatus.TimeLimit or SolveStatus.Canceled)
            sofar = watched.Solve();                                // goes on with the same tree
        Assert.Equal(710, sofar.Objective, 0.1);
    }

    [Fact]
    public void A_multiple_knapsack_is_packed()
    {
        int[] weights = [48, 30, 42, 36, 36, 48, 42, 42, 36, 24, 30, 30, 42, 36, 36];
        int[] values = [10, 30, 25, 50, 35, 30, 15, 40, 30, 35, 45, 10, 20, 30, 25];
        var packing = new LinearProgram(Sense.Maximize);
        var bins = Enumerable.Range(0, 5).Select(_ => Array.ConvertAll(values, v => packing.AddBinary(v))).ToList();
        foreach (var bin in bins)
            packing.AddConstraint(LinearExpression.Sum(bin.Select((x, item) => weights[item] * x)) <= 100);
        for (var item = 0; item < weights.Length; item++)
            packing.AddConstraint(LinearExpression.Sum(bins.Select(bin => bin[item])) <= 1);

        var packed = new MipSolver(packing).Solve().Objective;      // 395
        Assert.Equal(395, packed);
    }

    [Fact]
    public void A_salesman_gets_his_subtours_cut_off()
    {
        (int X, int Y)[] towns = [(0, 0), (1, 0), (1, 1), (0, 1), (9, 0), (10, 0), (10, 1), (9, 1)];
        var tour = new LinearProgram();
        var legs = (
            from a in Enumerable.Range(0, towns.Length)
            from b in Enumerable.Range(0, a)
            let length = double.Hypot(towns[a].X - towns[b].X, towns[a].Y - towns[b].Y)
            select (A: a, B: b, Used: tour.AddBinary(length))).ToList();
        LinearExpression Leaving(HashSet<int> group) => LinearExpression.Sum(
            legs.Where(leg => group.Contains(leg.A) != group.Contains(leg.B)).Select(leg => leg.Used));
        for (var town = 0; town < towns.Length; town++)
            tour.AddConstraint(Leaving([town]) == 2);

        var salesman = new MipSolver(tour)
        {
            LazyConstraints = point =>
            {
                var reached = new HashSet<int> { 0 };
                var used = legs.FindAll(leg => point.Value(leg.Used) == 1);
                while (used.FindIndex(leg => reached.Contains(leg.A) != reached.Contains(leg.B)) is >= 0 and var k)
                    reached.UnionWith([used[k].A, used[k].B]);
                return reached.Count < towns.Length ? [Leaving(reached) >= 2] : [];
            },
        };
        var shortest = salesman.Solve().Objective;                  // 22
        Assert.Equal(22, shortest, 1e-9);
    }

    [Fact]
    public void Logical_conditions_need_no_bounds()
    {
        var blend = new LinearProgram();
        var (own, bought, spot) = (blend.AddVariable(cost: 3), blend.AddVariable(cost: 4), blend.AddVariable(cost: 9));
        var overtime = blend.AddBinary(cost: 50);
        blend.AddConstraint(own + bought + spot >= 45);
        blend.Conditions.SetSemiContinuous(bought, threshold: 20);  // none, or at least 20
        blend.Conditions.AddIndicator(overtime, false, own <= 40);  // without overtime, at most 40
        blend.Conditions.AddSos1(bought, spot);                     // one supplier only
        var cheapest = new MipSolver(blend).Solve().Objective;      // 155: 25 own and 20 bought
        Assert.Equal(155, cheapest, 1e-6);
    }
}
