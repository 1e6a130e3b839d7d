using static Boxstep.Tests.ModelSketch;

namespace Boxstep.Tests;

/// <summary>A random linear program with blocks or two stages, and a <see cref="Trait"/> of users' models.</summary>
internal sealed class UserModel
{
    private readonly Random random;
    private readonly ModelSketch sketch;
    private readonly bool hasStages;
    private readonly int sign;
    private readonly List<(Row Row, Column Column, double Entry)> residues = [];
    private (SolveStatus Status, double Objective)? meant;
    private (SolveStatus Status, double Objective)? written;

    /// <summary>What it is worth that the amounts are doubles, and not the decimals that were written.</summary>
    private double inputRounding;

    public UserModel(Random random, Trait trait, bool hasStages)
    {
        Trait[] traits =
            trait == Trait.Mixed ? [.. Enum.GetValues<Trait>().Where(_ => random.Next(5) < 2)] : [trait];
        (this.random, this.hasStages, sign) = (random, hasStages, random.Next(4) == 0 ? -1 : 1);
        sketch = new(random, hasStages ? random.Next(1, 5) : 1, traits.Contains(Trait.CentsAndMillions));
        Pick<Action>(hasStages
            ? [sketch.AddCapacities, sketch.AddAnyStages]
            : [sketch.AddPlants, sketch.AddLanes, sketch.AddAnyBlocks])();
        inputRounding =
            1e-15 * sketch.Columns.Max(x => Math.Abs(x.Cost)) * (double)sketch.Columns.Max(x => x.Plan.Max());
        if (!traits.Contains(Trait.BarredChoices))
            Mistype();

        // Choices are barred first, since the plan cannot do without the shortages and the links.
        foreach (var one in traits.OrderBy(one => one != Trait.BarredChoices))
            Add(one);
        MayStall = traits.Length > 1;
    }

    /// <summary>
    /// Whether traits are combined, so that the last digits of the data may move the optimum by more than the gap: a
    /// residue times a barred cost does.
    /// </summary>
    public bool MayStall { get; }

    /// <summary>What the costs were multiplied by, for another unit of money.</summary>
    public double Currency { get; private set; } = 1;

    public (LinearProgram Program, Constraint[] Coupling) Blocks(bool hasResidue = true)
    {
        var (program, _, rows) = Build(hasResidue);
        return (program, [.. rows.Where((_, i) => sketch.Rows[i].Part == Shared)]);
    }

    public TwoStageProblem Stages(bool hasResidue = true)
    {
        var (program, x, rows) = Build(hasResidue);
        double[] probabilities = sketch.Scenarios == 3 ? [0.5, 0.3, 0.2] : [1, 0.5, 0, 0.25];
        var scenarios = Enumerable.Range(0, sketch.Scenarios).Select(s =>
        {
            var scenario = new Scenario(probabilities[sketch.Scenarios == 3 ? s : sketch.Scenarios - 1]);
            foreach (var (row, handle) in sketch.Rows.Zip(rows).Where(pair => pair.First.Part == 1))
                scenario.SetBounds(handle, Lower(row, s), Upper(row, s));
            return scenario;
        });
        return new TwoStageProblem(program, x.Where((_, j) => sketch.Columns[j].Part == 0), [.. scenarios]);
    }

    public LinearProgram Whole(bool hasResidue = true) =>
        hasStages ? Stages(hasResidue).ToLinearProgram() : Blocks(hasResidue).Program;

    /// <summary>
    /// Asserts that an outcome is the exact one. Where residue changes that, by way of a value or a cost near 1e17, the
    /// outcome that the author meant is right too, and so is an optimum that only a part of the residue changes.
    /// </summary>
    public void AssertSolvedBy(SolveStatus status, Func<double> objective, double gap) => AssertSolvedBy(
        status, status == SolveStatus.Optimal ? objective() : double.NaN,
        meant ??= ExactSimplex.Solve(Whole(hasResidue: false)), () => written ??= ExactSimplex.Solve(Whole()), gap);

    /// <summary>The same for a program made from this one, given its exact outcomes without and with residue.</summary>
    public void AssertSolvedBy(
        SolveStatus status, double value, (SolveStatus Status, double Objective) exact,
        Func<(SolveStatus Status, double Objective)> withResidue, double gap)
    {
        var costs = sketch.Columns.Where(x => x.Cost != 0).Select(x => Currency * Math.Abs(x.Cost)).DefaultIfEmpty(1);
        var unit = Math.Max(Currency, Math.Min(1, costs.Min()));
        if (Matches(exact) || (status == SolveStatus.Stalled && MayStall))
            return;

        var other = residues.Count > 0 ? withResidue() : exact;
        var residueWorth = other.Status == SolveStatus.Infeasible
            ? Currency * sketch.Columns.Max(x => x.Cost) *
                residues.Sum(residue => Math.Abs(residue.Entry) * (double)residue.Column.Plan.Max())
            : Math.Abs(other.Objective - exact.Objective);
        Assert.True(
            Matches(other) || Math.Abs(value - exact.Objective) < 2 * residueWorth,
            $"{status} {value}, where the exact outcome is {exact}.");

        bool Matches((SolveStatus Status, double Objective) right) => status == right.Status &&
            (status != SolveStatus.Optimal || Math.Abs(value - right.Objective) <=
                gap * Math.Max(unit, Math.Abs(right.Objective)) + Currency * inputRounding);
    }

    private static double Lower(Row row, int s) => row.Kind == '<' ? double.NegativeInfinity : (double)row.Sides[s];

    private static double Upper(Row row, int s) => row.Kind == '>' ? double.PositiveInfinity : (double)row.Sides[s];

    /// <summary>Now and then a slip makes the model infeasible or unbounded.</summary>
    private void Mistype()
    {
        if (random.Next(20) == 0)
            Pick(sketch.Columns).Cost *= -1;
        if (random.Next(20) == 0 && Pick(sketch.Rows) is var row)
            row.Sides[0] += (row.Kind == '<' ? -1 : 1) * sketch.Number(100);
    }

    private void Add(Trait trait)
    {
        if (trait == Trait.Penalties)
            AddPenalties(Math.Pow(10, Pick([5, 6, 7, 9, 9, 9])));
        if (trait == Trait.BigM)
            AddLinks(Math.Pow(10, Pick([6, 8, 9, 9])));
        if (trait == Trait.Residue)
            AddResidues();
        if (trait == Trait.BarredChoices)
            BarChoices(Math.Pow(10, Pick([12, 15, 20, 30])));
        if (trait == Trait.OtherCurrency)
            Currency = Math.Pow(10, Pick([-10, -9, -8, -6, -3, 4, 9]));
    }

    private void AddPenalties(double penalty)
    {
        foreach (var row in sketch.Rows.Where(row => row == sketch.Rows[^1] || random.Next(2) == 0))
        {
            var way = row.Kind == '<' ? -1 : 1;
            row.Terms[sketch.AddColumn(row.Part, penalty)] = way;
            if (row.Kind == '=' && random.Next(2) == 0)
                row.Terms[sketch.AddColumn(row.Part, penalty)] = -way;

            // A shortage of 1e-8 has to stand out from the rounding of the amounts.
            var hair = sketch.Columns.All(x => x.Plan.Max() < 1000) ? 1e-8m : 0;
            var shortage = Pick([0, 0, 0, 0, 0, hair, sketch.Number(10)]);
            row.Sides[0] += way * shortage;
            inputRounding += shortage == 0 ? 0 : 1e-15 * penalty * Math.Abs((double)row.Sides[0]);
        }
    }

    private void AddLinks(double bigM)
    {
        foreach (var x in sketch.Columns.Where(x => x.Part != Shared && random.Next(3) == 0).Take(3).ToList())
        {
            var part = hasStages && random.Next(2) == 0 ? 0 : x.Part;
            var open = sketch.AddColumn(part, (double)sketch.Number(50_000), upper: 1);
            var (most, isCoupling) = (Math.Max(bigM, 10 * (double)x.Plan.Max()), !hasStages && random.Next(5) == 0);
            sketch.Rows.Add(new Row(
                isCoupling ? Shared : x.Part, '<', new() { [x] = 1, [open] = -most }, new decimal[sketch.Scenarios]));
        }
    }

    private void AddResidues()
    {
        foreach (var row in sketch.Rows)
        {
            var spansAll = row.Part == (hasStages ? 1 : Shared);
            foreach (var x in sketch.Columns.Where(x => (spansAll || x.Part == row.Part) && !row.Terms.ContainsKey(x)))
            {
                if (random.Next(4) == 0)
                    residues.Add((row, x, Pick([6.123233995736766e-17, 1.2e-16, -1.8e-16, 5.6e-17, -4.4e-16, 3e-15])));
            }
        }
    }

    private void BarChoices(double cost)
    {
        foreach (var x in sketch.Columns.Where(x => x.Plan.Max() == 0 && random.Next(4) > 0))
            x.Cost = cost;
        foreach (var row in sketch.Rows.Where(_ => random.Next(4) == 0))
            row.Terms[sketch.AddColumn(row.Part, cost)] = row.Kind == '<' ? -1 : 1;
    }

    private (LinearProgram, Variable[], Constraint[]) Build(bool hasResidue)
    {
        var program = new LinearProgram(sign > 0 ? Sense.Minimize : Sense.Maximize);
        var x = sketch.Columns.ToDictionary(
            column => column, column => program.AddVariable(sign * Currency * column.Cost, 0, column.Upper));
        Constraint[] rows = [.. sketch.Rows.Select(row => program.AddConstraint(
            Lower(row, 0), Upper(row, 0), [.. row.Terms.Keys.Select(column => x[column])], [.. row.Terms.Values]))];
        foreach (var (row, column, entry) in hasResidue ? residues : [])
            program.SetCoefficient(rows[sketch.Rows.IndexOf(row)], x[column], entry);
        return (program, [.. x.Values], rows);
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
