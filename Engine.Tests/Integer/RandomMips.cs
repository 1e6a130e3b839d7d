namespace Boxstep.Tests;

/// <summary>
/// Random integer programs. All numbers are multiples of a quarter or of a power of two, so that exact arithmetic sees
/// the program that was meant.
/// </summary>
internal sealed class RandomMips(Random random)
{
    private const double Inf = double.PositiveInfinity;

    private readonly LinearProgram program = new();

    /// <summary>Rows of no particular shape around a point, with what the presolve rules look for.</summary>
    public LinearProgram Shapeless(int integers, int continuous)
    {
        var point = new Dictionary<Variable, double>();
        for (var j = 0; j < integers; j++)
        {
            var (lower, range) = random.Next(3) > 0 ? (0, 1) : (random.Next(-2, 2), random.Next(4));
            point[program.AddInteger(Cost(), lower, lower + range)] = lower + random.Next(range + 1);
        }

        for (var j = 0; j < continuous; j++)
        {
            var value = random.Next(20) / 4.0;
            var (lower, upper) = (Pick(0, 0, 0, -3, -Inf), Pick(Inf, Inf, 5, value));
            point[program.AddVariable(Pick(Cost(), Math.Abs(Cost())), lower, upper)] = value;
        }

        for (var i = random.Next(1, 3 + point.Count / 2); i > 0; i--)
            AddRowAround(point);
        if (random.Next(4) == 0)
            AddTwin(Pick([.. point.Keys]));
        program.ObjectiveConstant = Pick(0, 0, 2.5, -100);
        return Turned();
    }

    /// <summary>A network whose arcs cost something to open, with links x ≤ M y that may be huge.</summary>
    public LinearProgram FixedCharges(int nodes, int arcs, double? bigM = null)
    {
        var demands = Many(nodes, node => node == 0 ? 0 : random.Next(0, 9) / Pick(1.0, 1, 4));
        var balances = Many(nodes, node => program.AddConstraint(node == 0 ? -Inf : demands[node], demands[node]));
        for (var a = 0; a < arcs; a++)
        {
            var head = 1 + a % (nodes - 1);
            var tail = a < nodes - 1 ? random.Next(head) : (head + random.Next(1, nodes)) % nodes;
            var flow = program.AddVariable(random.Next(4), 0, Inf, [balances[tail], balances[head]], [-1, 1]);
            var capacity = bigM ?? (a < nodes - 1 ? demands.Sum() : random.Next(3, 20));
            program.AddConstraint(flow <= capacity * program.AddBinary(random.Next(1, 40)));
        }

        return Turned();
    }

    /// <summary>Items that share a line, with set-ups, stocks, and shortages at a penalty.</summary>
    public LinearProgram Lots(int items, int periods, double penalty = 50, double? bigM = null)
    {
        var lines = Many(periods, _ => program.AddConstraint(-Inf, random.Next(8, 16) * items));
        for (var item = 0; item < items; item++)
        {
            LinearExpression stock = 0;
            foreach (var line in lines)
            {
                var (make, setUp) =
                    (program.AddVariable(0, 0, Inf, [line], [1]), program.AddBinary(random.Next(5, 60)));
                program.SetCoefficient(line, setUp, random.Next(4));
                program.AddConstraint(make <= (bigM ?? 12 * periods) * setUp);
                var (left, shortage) = (program.AddVariable(random.Next(1, 4)), program.AddVariable(penalty));
                program.AddConstraint(stock + make + shortage - left == random.Next(13));
                stock = left;
            }
        }

        return Turned();
    }

    /// <summary>Knapsack rows over binaries or small integers, some with an overflow that has a price.</summary>
    public LinearProgram Knapsacks(int items, int rows, bool mayOverflow)
    {
        var most = Pick(1, 1, 3);
        var x = Many(items, _ => program.AddInteger(-random.Next(1, 40), 0, random.Next(1, most + 1)));
        for (var i = 0; i < rows; i++)
        {
            var weights = Many(items, _ => Pick(0, 1, 1, 1, 1, 1, -1) * (double)random.Next(1, 30));
            var row = program.AddConstraint(-Inf, Math.Floor(weights.Sum(Math.Abs) / Pick(2, 3, 4)), x, weights);
            if (mayOverflow && random.Next(2) == 0)
                program.AddVariable(random.Next(1, 12) / 4.0, 0, Pick(Inf, 7), [row], [-1]);
        }

        return Turned();
    }

    /// <summary>Sets to pack, to cover or to partition.</summary>
    public LinearProgram Sets(int sets, int rows)
    {
        var kind = random.Next(4);
        var x = Many(sets, _ => program.AddBinary((kind == 0 ? -1 : kind == 3 ? Pick(-1, 1) : 1) * random.Next(1, 9)));
        for (var i = 0; i < rows; i++)
        {
            var sum = LinearExpression.Sum(Many(random.Next(2, 5), _ => Pick(x)).Distinct());
            var rowKind = kind < 2 ? kind : kind == 2 && i % 3 > 0 ? 1 : random.Next(3);
            program.AddConstraint(rowKind switch { 0 => sum <= 1, 1 => sum >= 1, _ => sum == 1 });
        }

        return Turned();
    }

    /// <summary>One that exact enumeration solves at once.</summary>
    public LinearProgram Tiny() => random.Next(10) switch
    {
        0 => FixedCharges(4, 5, Pick<double?>(null, 1 << 20, 1 << 30)),
        1 => Lots(1, 4, Pick(50, 1 << 30), Pick<double?>(null, 1 << 20, 1 << 30)),
        2 => Knapsacks(9, random.Next(1, 4), mayOverflow: false),
        3 => Sets(11, random.Next(4, 16)),
        4 or 5 => Shapeless(random.Next(1, 10), 0),
        _ => Shapeless(random.Next(5), random.Next(1, 5)),
    };

    /// <summary>One that takes cuts and a tree, and that a plain search still solves.</summary>
    public LinearProgram Small() => random.Next(6) switch
    {
        0 => FixedCharges(8, 20, Pick<double?>(null, null, 1 << 10, 1 << 30)),
        1 => Lots(3, 5, Pick(50, 1 << 20), Pick<double?>(null, null, 1 << 30)),
        2 => Knapsacks(20, random.Next(2, 6), mayOverflow: true),
        3 => Sets(40, random.Next(20, 90)),
        _ => Shapeless(random.Next(12, 26), random.Next(2) * random.Next(8)),
    };

    private static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Cost() => Pick(0, 1, 1, 1, 0.25) * random.Next(-9, 10);

    private void AddRowAround(Dictionary<Variable, double> point)
    {
        var x = Many(Pick(1, 2, 2, 3, 4, 6, point.Count), _ => Pick([.. point.Keys])).Distinct().ToArray();
        var (largest, unit) = (Pick(1, 1, 3, 9, 20), Pick(1, 1, 1, 2, 0.25));
        var entries = Many(x.Length, _ => Pick(1, 1, -1) * unit * random.Next(1, largest + 1));
        var activity = x.Zip(entries, (variable, entry) => entry * point[variable]).Sum()
            + (random.Next(25) == 0 ? 1 : 0);
        for (var copy = Pick(1, 1, 1, 1, 2); copy > 0; copy--)
        {
            var (below, above) = Pick((0.0, 0.0), (Inf, Slack()), (Inf, Slack()), (Slack(), Inf), (Slack(), Slack()));
            program.AddConstraint(
                copy * (activity - below), copy * (activity + above), x, [.. entries.Select(a => copy * a)]);
        }

        double Slack() => Pick(0, 0.25, 1, 1) * random.Next(2 * largest);
    }

    private void AddTwin(Variable variable)
    {
        var column = program.GetColumn(variable);
        var twin = program.AddVariable(
            program.GetCost(variable) + random.Next(-1, 2), program.GetLower(variable), program.GetUpper(variable),
            [.. column.Select(entry => entry.Constraint)], [.. column.Select(entry => entry.Coefficient)]);
        program.SetInteger(twin, program.IsInteger(variable) && random.Next(4) > 0);
    }

    /// <summary>Sometimes maximises the opposite objective, or changes the unit of money.</summary>
    private LinearProgram Turned()
    {
        var factor = Pick(1, 1, -1) * Pick(1, 1, 1, 1, 1.0 / (1 << 30), 1 << 20);
        program.Sense = factor > 0 ? Sense.Minimize : Sense.Maximize;
        program.ObjectiveConstant *= factor;
        foreach (var variable in program.Variables)
            program.SetCost(variable, factor * program.GetCost(variable));
        return program;
    }
}
