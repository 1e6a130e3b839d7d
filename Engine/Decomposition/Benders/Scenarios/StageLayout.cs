namespace Boxstep;

/// <summary>
/// The shape of a two-stage program, apart from its numbers.
/// <code>
/// optimise c·x + q·y   subject to bounds on x, on y, on A x (first stage) and on T x + W y (second stage)
/// </code>
/// Columns and rows are numbered with those of the first stage in front. All numbers stand in one array, each at its
/// <i>place</i>: the bounds, the costs, the constant, and then the coefficients row by row. A scenario is then a list
/// of places and values.
/// </summary>
internal sealed class StageLayout
{
    private readonly Dictionary<Variable, int> columnOf;
    private readonly Dictionary<Constraint, int> rowOf;
    private readonly (NumberKind Kind, int Row, int Column)[] meanings;
    private readonly int[] rowStarts;
    private readonly int[] recourseStarts;
    private readonly int[] entryColumns;

    /// <param name="program">The program, whose handles the others are.</param>
    /// <param name="firstStage">The variables x, each once.</param>
    /// <param name="random">The numbers that scenarios change. Their rows are of the second stage.</param>
    public StageLayout(LinearProgram program, Variable[] firstStage, IReadOnlyCollection<NumberHandle> random)
    {
        (Sense, Name) = (program.Sense, program.Name);
        Variables = [.. firstStage, .. program.Variables.Except(firstStage)];
        FirstColumns = firstStage.Length;
        columnOf = Variables.Select((variable, j) => (variable, j)).ToDictionary();

        var changes = random.Where(number => number.HasRow).ToLookup(number => number.Row);
        var columnsIn = program.Constraints.ToDictionary(row => row, row => program.GetRow(row)
            .Select(entry => entry.Variable)
            .Union(changes[row].Where(number => number.HasColumn).Select(number => number.Column))
            .Select(ColumnOf).Order().ToArray());
        var isSecond = program.Constraints.ToLookup(
            row => changes.Contains(row) || columnsIn[row].Any(j => j >= FirstColumns));
        Constraints = [.. isSecond[false], .. isSecond[true]];
        FirstRows = isSecond[false].Count();
        rowOf = Constraints.Select((row, i) => (row, i)).ToDictionary();

        entryColumns = [.. Constraints.SelectMany(row => columnsIn[row])];
        (rowStarts, recourseStarts) = (new int[Rows + 1], new int[Rows]);
        for (var i = 0; i < Rows; i++)
        {
            rowStarts[i + 1] = rowStarts[i] + columnsIn[Constraints[i]].Length;
            recourseStarts[i] = rowStarts[i] + columnsIn[Constraints[i]].Count(j => j < FirstColumns);
        }
        LinkingRows = [.. Enumerable.Range(FirstRows, Rows - FirstRows).Where(i => recourseStarts[i] > rowStarts[i])];
        meanings = [.. Meanings()];
        ColumnNames = Array.ConvertAll(Variables, variable => variable.ToString());
        RowNames = Array.ConvertAll(Constraints, row => row.ToString());
    }

    public Sense Sense { get; }

    public string? Name { get; }

    public Variable[] Variables { get; }

    public Constraint[] Constraints { get; }

    public string[] ColumnNames { get; }

    public string[] RowNames { get; }

    public int Columns => Variables.Length;

    public int Rows => Constraints.Length;

    public int FirstColumns { get; }

    public int FirstRows { get; }

    /// <summary>The rows of the second stage that hold x.</summary>
    public int[] LinkingRows { get; }

    /// <summary>1 or -1: what the objective is multiplied by, to be minimised.</summary>
    public int Sign => Sense == Sense.Minimize ? 1 : -1;

    public int RecourseColumns => Columns - FirstColumns;

    public int RecourseRows => Rows - FirstRows;

    /// <summary>The <i>variables</i> of the second stage are y, and then the activities of its rows.</summary>
    public int RecourseVariables => RecourseColumns + RecourseRows;

    /// <summary>The number of W's rows, columns and entries together.</summary>
    public int RecourseSize =>
        RecourseVariables + Enumerable.Range(0, Rows).Sum(i => rowStarts[i + 1] - recourseStarts[i]);

    /// <summary>The place of the objective's constant.</summary>
    public int Constant => 3 * Columns + 2 * Rows;

    private int FirstEntry => Constant + 1;

    /// <summary>What the number at a place stands for. The index that its kind does not need is -1.</summary>
    public (NumberKind Kind, int Row, int Column) this[int place] => meanings[place];

    public int Cost(int column) => 2 * (Columns + Rows) + column;

    /// <summary>The place of a column's lower bound. That of its upper bound is the next.</summary>
    public static int ColumnBounds(int column) => 2 * column;

    /// <summary>The place of a row's lower bound. That of its upper bound is the next.</summary>
    public int RowBounds(int row) => 2 * (Columns + row);

    public int VariableOfColumn(int column) => column - FirstColumns;

    public int VariableOfRow(int row) => RecourseColumns + row - FirstRows;

    /// <summary>The place of the lower bound of a variable of the second stage.</summary>
    public int VariableBounds(int variable) => variable < RecourseColumns
        ? ColumnBounds(FirstColumns + variable)
        : RowBounds(FirstRows + variable - RecourseColumns);

    public bool IsBound(int place) => place < Cost(0);

    /// <summary>A row's coefficients, by column.</summary>
    public SparseLine Row(int row, double[] numbers) => Entries(rowStarts[row], rowStarts[row + 1], numbers);

    /// <summary>A row's coefficients of x: its part of A or of T.</summary>
    public SparseLine Technology(int row, double[] numbers) => Entries(rowStarts[row], recourseStarts[row], numbers);

    /// <summary>W, with its rows and columns counted from 0.</summary>
    public PackedColumns RecourseMatrix(double[] numbers)
    {
        var starts = new int[RecourseColumns + 1];
        foreach (var j in entryColumns.Where(j => j >= FirstColumns))
            starts[VariableOfColumn(j) + 1]++;
        for (var k = 0; k < RecourseColumns; k++)
            starts[k + 1] += starts[k];

        var (next, rows, values) = (starts[..^1], new int[starts[^1]], new double[starts[^1]]);
        for (var i = FirstRows; i < Rows; i++)
        {
            foreach (var (j, value) in Entries(recourseStarts[i], rowStarts[i + 1], numbers))
            {
                var e = next[VariableOfColumn(j)]++;
                (rows[e], values[e]) = (i - FirstRows, value);
            }
        }
        return new PackedColumns(starts, rows, values);
    }

    /// <summary>The variable's column, or -1 for a stranger.</summary>
    public int ColumnOf(Variable variable) => columnOf.GetValueOrDefault(variable, -1);

    /// <summary>The constraint's row, or -1 for a stranger.</summary>
    public int RowOf(Constraint constraint) => rowOf.GetValueOrDefault(constraint, -1);

    public int PlaceOf(NumberHandle number)
    {
        var (i, j) = (number.HasRow ? RowOf(number.Row) : -1, number.HasColumn ? ColumnOf(number.Column) : -1);
        return number.Kind switch
        {
            NumberKind.Cost => Cost(j),
            NumberKind.ColumnLower => ColumnBounds(j),
            NumberKind.ColumnUpper => ColumnBounds(j) + 1,
            NumberKind.RowLower => RowBounds(i),
            NumberKind.RowUpper => RowBounds(i) + 1,
            _ => FirstEntry + Array.BinarySearch(entryColumns, rowStarts[i], rowStarts[i + 1] - rowStarts[i], j),
        };
    }

    public NumberHandle HandleAt(int place)
    {
        var (kind, i, j) = meanings[place];
        return new NumberHandle(kind, i < 0 ? default : Constraints[i], j < 0 ? default : Variables[j]);
    }

    /// <summary>The numbers of the program that the layout was made from.</summary>
    public double[] NumbersOf(LinearProgram program)
    {
        var numbers = new double[meanings.Length];
        for (var place = 0; place < numbers.Length; place++)
            numbers[place] = place == Constant ? program.ObjectiveConstant : HandleAt(place).ValueIn(program);
        return numbers;
    }

    private SparseLine Entries(int start, int end, double[] numbers) =>
        new(entryColumns.AsSpan(start, end - start), numbers.AsSpan(FirstEntry + start, end - start));

    private IEnumerable<(NumberKind, int, int)> Meanings()
    {
        for (var j = 0; j < 2 * Columns; j++)
            yield return (j % 2 == 0 ? NumberKind.ColumnLower : NumberKind.ColumnUpper, -1, j / 2);
        for (var i = 0; i < 2 * Rows; i++)
            yield return (i % 2 == 0 ? NumberKind.RowLower : NumberKind.RowUpper, i / 2, -1);
        for (var j = 0; j < Columns; j++)
            yield return (NumberKind.Cost, -1, j);
        yield return (NumberKind.Cost, -1, -1);
        for (var i = 0; i < Rows; i++)
        {
            for (var e = rowStarts[i]; e < rowStarts[i + 1]; e++)
                yield return (NumberKind.Coefficient, i, entryColumns[e]);
        }
    }
}
