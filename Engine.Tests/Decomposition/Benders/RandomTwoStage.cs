namespace Boxstep.Tests;

/// <summary>
/// A small two-stage problem in dense arrays, which makes both the model and, with none of the model's code, its
/// extensive form. Small whole numbers make it degenerate, and it is often infeasible or unbounded in either stage.
/// </summary>
internal sealed class RandomTwoStage
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Random random;
    private readonly int first;
    private readonly int firstRows;
    private readonly Data core;
    private readonly List<(double Probability, List<Edit> Edits)[]> sets = [];
    private readonly Sense sense;
    private readonly double constant;

    public RandomTwoStage(Random random, int size = 5, int mostAlternatives = 4)
    {
        this.random = random;
        (first, firstRows) = (random.Next(size + 1), random.Next(3));
        var (columns, rows) = (first + random.Next(2 * size), firstRows + random.Next(size + 1));
        (sense, constant) = (random.Next(3) == 0 ? Sense.Maximize : Sense.Minimize, random.Next(-9, 10));
        var isTame = random.Next(3) > 0;
        var slacks = isTame && random.Next(2) == 0 ? 2 * (rows - firstRows) : 0;
        core = Data.Empty(rows, columns + slacks);

        var inside = new double[columns];
        for (var j = 0; j < columns; j++)
        {
            inside[j] = random.Next(5);
            core.Lower[j] = random.Next(isTame ? 12 : 4) == 0 ? -Infinity : inside[j] - random.Next(5);
            core.Upper[j] = random.Next(isTame ? 4 : 2) == 0 ? Infinity : inside[j] + random.Next(9);
            core.Cost[j] = Sign * random.Next(-4, 7);
        }
        for (var i = 0; i < rows; i++)
        {
            var unit = random.Next(6) == 0 ? Math.Pow(10, random.Next(-2, 3)) : 1;
            var activity = 0.0;
            for (var j = 0; j < (i < firstRows ? first : columns); j++)
                activity += inside[j] * (core.Matrix[i][j] = unit * random.Next(2) * random.Next(-3, 4));
            var kind = random.Next(isTame && slacks == 0 ? 9 : 4);
            core.RowLower[i] = kind % 3 == 1 ? -Infinity : activity - (kind == 0 ? 0 : unit * random.Next(6));
            core.RowUpper[i] = kind % 3 == 2 ? Infinity : activity + (kind == 0 ? 0 : unit * random.Next(6));
        }
        for (var k = 0; k < slacks; k++)
            (core.Matrix[firstRows + k / 2][columns + k], core.Cost[columns + k], core.Upper[columns + k]) =
                (k % 2 * 2 - 1, Sign * 15, Infinity);
        AddSets(rows, columns, mostAlternatives, isTame);
    }

    private delegate void Edit(Data data, Scenario scenario, Variable[] x, Constraint[] rows);

    private int Sign => sense == Sense.Minimize ? 1 : -1;

    public TwoStageProblem Problem()
    {
        var program = new LinearProgram(sense) { ObjectiveConstant = constant };
        Variable[] x = [.. core.Cost.Select((cost, j) => program.AddVariable(cost, core.Lower[j], core.Upper[j]))];
        Constraint[] rows =
            [.. core.Matrix.Select((row, i) => program.AddConstraint(core.RowLower[i], core.RowUpper[i], x, row))];
        return new TwoStageProblem(program, x[..first], sets.Select(set => set.Select(alternative =>
        {
            var scenario = new Scenario(alternative.Probability);
            alternative.Edits.ForEach(edit => edit(core.Copy(), scenario, x, rows));
            return scenario;
        })));
    }

    /// <summary>The extensive form, with the first stage fixed if a decision is given.</summary>
    public LinearProgram Whole(IReadOnlyList<double> decision = null)
    {
        var whole = new LinearProgram(sense) { ObjectiveConstant = constant };
        var x = new Variable[core.Cost.Length];
        for (var j = 0; j < first; j++)
        {
            x[j] = whole.AddVariable(core.Cost[j], core.Lower[j], core.Upper[j]);
            if (decision is not null)
                whole.AddConstraint(decision[j], decision[j], [x[j]], [1]);
        }
        for (var i = 0; i < firstRows; i++)
            whole.AddConstraint(core.RowLower[i], core.RowUpper[i], x.AsSpan(..first), core.Matrix[i].AsSpan(..first));
        foreach (var (probability, data) in Scenarios())
        {
            for (var j = first; j < x.Length; j++)
                x[j] = whole.AddVariable(probability * data.Cost[j], data.Lower[j], data.Upper[j]);
            for (var i = firstRows; i < data.Matrix.Length; i++)
                whole.AddConstraint(data.RowLower[i], data.RowUpper[i], x, data.Matrix[i]);
        }
        return whole;
    }

    private IEnumerable<(double Probability, Data Data)> Scenarios() => sets.Aggregate(
        (IEnumerable<(double Probability, Data Data)>)[(1, core)],
        (before, set) => before.SelectMany(_ => set, (old, alternative) =>
        {
            var data = old.Data.Copy();
            alternative.Edits.ForEach(edit => edit(data, null, null, null));
            return (old.Probability * alternative.Probability, data);
        }));

    /// <summary>Each set owns the rows and the second-stage columns whose index leaves its remainder.</summary>
    private void AddSets(int rows, int columns, int mostAlternatives, bool isTame)
    {
        var (count, kinds) = (random.Next(4), random.Next(2) == 0 ? 1 : random.Next(1, 16));
        for (var d = 0; d < count; d++)
        {
            var set = new (double Probability, List<Edit> Edits)[random.Next(1, mostAlternatives + 1)];
            for (var a = 0; a < set.Length; a++)
            {
                set[a] = (a > 0 && random.Next(12) == 0 ? 0 : random.Next(1, 5), []);
                for (var i = firstRows + d; i < rows; i += count)
                    AddRowEdits(set[a].Edits, i, columns, kinds, isTame);
                for (var j = first + d; j < columns; j += count)
                    AddColumnEdits(set[a].Edits, j, kinds, isTame);
            }
            var total = set.Sum(alternative => alternative.Probability) * (random.Next(8) == 0 ? 1.25 : 1);
            sets.Add([.. set.Select(alternative => (alternative.Probability / total, alternative.Edits))]);
        }
    }

    private void AddRowEdits(List<Edit> edits, int i, int columns, int kinds, bool isTame)
    {
        if ((kinds & 1) != 0 && random.Next(4) > 0)
        {
            var shift = random.Next(-3, 4) * Math.Max(
                0.01, core.Matrix[i][..columns].Select(Math.Abs).DefaultIfEmpty().Max()) / 4;
            var lower = !isTame && random.Next(10) == 0
                ? (random.Next(2) == 0 ? -Infinity
                : -3) : core.RowLower[i] + shift;
            edits.Add((data, scenario, _, rows) =>
            {
                (data.RowLower[i], data.RowUpper[i]) = (lower, core.RowUpper[i] + shift);
                scenario?.SetBounds(rows[i], lower, core.RowUpper[i] + shift);
            });
        }
        if ((kinds & 2) != 0 && columns > 0 && random.Next(2) == 0)
        {
            var j = random.Next(first > 0 && (kinds & 4) == 0 ? first : columns);
            var value = core.Matrix[i][j] + random.Next(-2, 3) / 2.0;
            edits.Add((data, scenario, x, rows) =>
            {
                data.Matrix[i][j] = value;
                scenario?.SetCoefficient(rows[i], x[j], value);
            });
        }
    }

    private void AddColumnEdits(List<Edit> edits, int j, int kinds, bool isTame)
    {
        if ((kinds & 4) != 0 && random.Next(3) == 0)
        {
            var cost = core.Cost[j] + random.Next(-2, 3);
            edits.Add((data, scenario, x, _) =>
            {
                data.Cost[j] = cost;
                scenario?.SetCost(x[j], cost);
            });
        }
        if ((kinds & 8) != 0 && random.Next(3) == 0)
        {
            var lower = core.Lower[j] - random.Next(isTame ? 0 : -1, 3);
            var upper = random.Next(6) > 0 ? core.Upper[j] + random.Next(3) : random.Next(2) == 0 ? Infinity : 12;
            edits.Add((data, scenario, x, _) =>
            {
                (data.Lower[j], data.Upper[j]) = (lower, upper);
                scenario?.SetBounds(x[j], lower, upper);
            });
        }
    }

    private sealed record Data(
        double[] Cost, double[] Lower, double[] Upper, double[] RowLower, double[] RowUpper, double[][] Matrix)
    {
        public static Data Empty(int rows, int columns) => new(
            new double[columns], new double[columns], new double[columns], new double[rows], new double[rows],
            [.. Enumerable.Range(0, rows).Select(_ => new double[columns])]);

        public Data Copy() =>
            new([.. Cost], [.. Lower], [.. Upper], [.. RowLower], [.. RowUpper],
                [.. Matrix.Select(row => row.ToArray())]);
    }
}
