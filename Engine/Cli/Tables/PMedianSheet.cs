namespace Boxstep.Cli;

/// <summary>
/// Reads a CSV table of named points, each both a customer and a site, or of distances from customers (rows) to sites
/// (columns). Either may have a column of weights.
/// </summary>
internal sealed class PMedianSheet
{
    private const string Shapes = "columns x and y, or latitude and longitude, or a column of distances for each site";

    private readonly TextScanner text;
    private readonly Sheet sheet;
    private readonly SheetHeader header;
    private readonly SheetNumbers numbers;
    private readonly int? weightColumn;

    /// <param name="weightHeading">The heading of the weights, if the user named it.</param>
    /// <param name="decimalMark">The decimal mark, if the user named it.</param>
    public PMedianSheet(TextScanner text, string? weightHeading, char? decimalMark)
    {
        this.text = text;
        sheet = new Sheet(text);
        header = SheetHeader.Find(sheet) ?? throw text.Error(
            "this is no OR-Library or TSPLIB file, and no table with commas, semicolons or tabs between its cells", 0);
        numbers = new SheetNumbers(text, header.Separator, decimalMark);
        weightColumn = weightHeading is null ? Only(ColumnRole.Weight) : Headed(weightHeading);
    }

    private string[] Headings => header.Row.Cells;

    private ColumnRole[] Roles => header.Roles;

    private IEnumerable<int> Columns => Enumerable.Range(0, Headings.Length);

    private SheetRow FirstRow => field ??= sheet.RowsBelow(header.Row, header.Separator).FirstOrDefault()
        ?? throw HeaderError("the table has no rows below its header");

    private int FirstFilledColumn => Array.FindIndex(FirstRow.Cells, cell => cell != "");

    public DistanceTable Read() => (header.HasPlanePoints, header.HasGlobePoints) switch
    {
        (true, true) => throw HeaderError("the table has both x and y, and latitude and longitude; keep one pair"),
        (true, _) => ReadPoints(Only(ColumnRole.X)!.Value, Only(ColumnRole.Y)!.Value),
        (_, true) => ReadPoints(Only(ColumnRole.Latitude)!.Value, Only(ColumnRole.Longitude)!.Value),
        _ => ReadMatrix(),
    };

    private static bool IsNumber(string cell) => NumberText.TryParse(cell.Replace(',', '.'), out _);

    private static bool IsTotal(string cell) => cell is [not (>= '0' and <= '9'), ..]
        && cell.TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "grand total" or "subtotal" or "sum";

    /// <summary>The haversine formula, in kilometres on a sphere of the Earth's mean radius.</summary>
    private static double OnGlobe((double Latitude, double Longitude) a, (double Latitude, double Longitude) b)
    {
        const double Radius = 6371.0088;
        var north = double.SinPi((a.Latitude - b.Latitude) / 360);
        var east = double.SinPi((a.Longitude - b.Longitude) / 360);
        var haversine = north * north + double.CosPi(a.Latitude / 180) * double.CosPi(b.Latitude / 180) * east * east;
        return 2 * Radius * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    private static double OnPlane((double X, double Y) a, (double X, double Y) b) =>
        Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y));

    private DistanceTable ReadPoints(int first, int second)
    {
        var unused = Columns.Where(k => k != first && k != second && k != weightColumn).ToList();
        var nameColumn = NameColumnAmong(unused);
        ReportLeftOut([.. unused.Where(k => k != nameColumn && Headings[k] != "")]);

        var rows = ReadRows(nameColumn, [first, second], mayBeNegative: true);
        var points = rows.Values.Chunk(2).Select(pair => (pair[0], pair[1])).ToArray();
        for (var i = 0; i < points.Length && header.HasGlobePoints; i++)
        {
            if (points[i] is not ( >= -90 and <= 90, >= -180 and <= 360))
                throw text.Error("latitudes run from -90 to 90, and longitudes from -180 to 360", rows.Lines[i]);
        }

        var distances = DistanceTable.Between(points, header.HasGlobePoints ? OnGlobe : OnPlane, text.FileName);
        return new DistanceTable(rows.Names, rows.Names, distances) { Weights = rows.Weights };
    }

    /// <summary>A column of numbers may be a weight, a capacity or a cost that the user expects to count.</summary>
    private void ReportLeftOut(List<int> columns)
    {
        if (weightColumn is not null)
            columns.RemoveAll(k => Roles[k] == ColumnRole.Name || !IsNumber(FirstRow[k]));
        if (columns is [])
            return;
        var headings = TextScanner.Quote(string.Join(", ", columns.Select(k => Headings[k])));
        text.Warn(
            weightColumn is null
                ? $"every point has the weight 1; --weight takes it from a column that is left out: {headings}"
                : $"only positions and weights count, so these numbers are left out: {headings}",
            0);
    }

    // A column headed "name" is preferred to one headed "id", and either to a first column with some other heading.
    private int? NameColumnAmong(List<int> unused)
    {
        var leftmost = Math.Min(FirstFilledColumn, Array.FindIndex(Headings, heading => heading != ""));
        return unused.Where(k => Roles[k] == ColumnRole.Name || k == leftmost)
            .OrderBy(k => !TextScanner.Is(Headings[k], "name"))
            .ThenBy(k => Roles[k] != ColumnRole.Name)
            .ThenBy(k => TextScanner.Is(Headings[k], "id"))
            .Select(k => (int?)k).FirstOrDefault();
    }

    private DistanceTable ReadMatrix()
    {
        var nameColumn = Columns.FirstOrDefault(
            k => Roles[k] == ColumnRole.Name && !IsNumber(FirstRow[k]), FirstFilledColumn);
        var siteColumns = SiteColumns(nameColumn);
        var namesInDoubt = header.Row[nameColumn] != "" && Roles[nameColumn] != ColumnRole.Name;
        if (siteColumns is [] || (namesInDoubt && siteColumns.All(k => IsNumber(Headings[k]))))
            throw HeaderError($"the table needs a header, with {Shapes}");
        if (namesInDoubt && IsNumber(FirstRow[nameColumn]))
            text.Warn($"{TextScanner.Quote(Headings[nameColumn])} is read as the customers' names, not as a site", 0);

        var sites = new NameIndex();
        foreach (var k in siteColumns)
        {
            if (Headings[k] == "" || !sites.TryAdd(text.ToName(Headings[k])))
                throw HeaderError($"column {k + 1} needs a site's name that no other column has");
        }

        // So narrow a table may be one of points, whose headings were not understood.
        if (sites.Count <= 3 && siteColumns.Any(k => Roles[k] >= ColumnRole.X))
            throw HeaderError($"one coordinate is missing: the table needs {Shapes}");
        if (sites.Count <= 3)
            text.Warn("no headings are x and y, or latitude and longitude, so each column is read as a site", 0);

        var rows = ReadRows(nameColumn, siteColumns, mayBeNegative: false);
        return new DistanceTable(rows.Names, sites.Names, rows.Values) { Weights = rows.Weights };
    }

    /// <summary>All but the names, the weights, totals, the rows' numbers, and remarks.</summary>
    private int[] SiteColumns(int nameColumn)
    {
        var sites = Columns.Skip(FirstFilledColumn).Where(k => k != nameColumn && k != weightColumn).ToList();
        foreach (var k in sites.Where(k => IsTotal(Headings[k])))
            text.Warn($"{TextScanner.Quote(Headings[k])} is taken for a total, and left out", header.Row.Line);
        sites.RemoveAll(k => IsTotal(Headings[k]) || TextScanner.Is(Headings[k], "id"));
        sites.RemoveAll(k => k < nameColumn && Headings[k] == "");
        if (sites.Exists(k => TextScanner.Is(Headings[k], "distance")) && sites.Count <= 2)
            throw HeaderError($"a row for each pair of customer and site is not read; the table needs {Shapes}");

        var remarks = sites.ToHashSet();
        foreach (var row in sheet.RowsBelow(header.Row, header.Separator).TakeWhile(_ => remarks.Count > 0))
            remarks.ExceptWith(Enumerable.Range(0, row.Cells.Length).Where(k => row[k].Any(char.IsDigit)));
        foreach (var k in remarks)
            text.Warn($"the column {TextScanner.Quote(Headings[k])} holds no number, and is left out", header.Row.Line);
        return [.. sites.Except(remarks)];
    }

    private Rows ReadRows(int? nameColumn, int[] valueColumns, bool mayBeNegative)
    {
        var (names, lines) = (new NameIndex(), new List<int>());
        int[] columns = weightColumn is { } weights ? [.. valueColumns, weights] : valueColumns;
        foreach (var row in sheet.RowsBelow(header.Row, header.Separator))
        {
            if (lines.Count > 0 && Array.Exists(row.Cells, IsTotal))
            {
                text.Warn("this row is taken for a total, and left out", row.Line);
                continue;
            }
            if (row.Cells.Length > Headings.Length)
                throw Error(row, $"the row has more cells than the header; quote one that holds '{header.Separator}'");
            foreach (var k in columns)
            {
                var isCoordinate = mayBeNegative && k != weightColumn;
                if (numbers.Add(row, k, Headings[k]) is < 0 or > DistanceTable.MaxNumber && !isCoordinate)
                    throw Error(row, $"{TextScanner.Quote(Headings[k])} cannot be negative, or above 1e40");
            }

            var name = nameColumn is { } column ? row[column] : $"{names.Count + 1}";
            if (name.Length == 0)
                throw Error(row, $"the row has no name in column {nameColumn + 1}");
            if (name.Length > InputLimits.NameLength)
                throw Error(row, $"the row's name is longer than {InputLimits.NameLength} characters");
            if (!names.TryAdd(name))
                throw Error(row, $"{TextScanner.Quote(name)} is also the name in line {lines[names.IndexOf(name)]}");
            lines.Add(row.Line);
        }
        return Split(names.Names, lines, valueColumns.Length);
    }

    /// <summary>Parts the weights, each the last number of its row, from the other numbers.</summary>
    private Rows Split(IReadOnlyList<string> names, List<int> lines, int width)
    {
        var all = numbers.Finish();
        var stride = all.Length / names.Count;
        var (values, weights) = (new double[names.Count * width], new double[names.Count]);
        for (var i = 0; i < names.Count; i++)
        {
            all.Slice(i * stride, width).CopyTo(values.AsSpan(i * width));
            weights[i] = stride > width ? all[i * stride + width] : 1;
        }
        return new Rows(names, lines, values, stride > width ? weights : null);
    }

    private int? Only(ColumnRole role) => Columns.Where(k => Roles[k] == role).ToList() switch
    {
        [] => null,
        [var column] => column,
        var both => throw HeaderError(
            $"both {TextScanner.Quote(Headings[both[0]])} and {TextScanner.Quote(Headings[both[1]])} could hold the "
            + (role == ColumnRole.Weight ? "weight; choose with --weight" : "same coordinate; keep one")),
    };

    private int Headed(string heading) =>
        Array.FindIndex(Headings, cell => TextScanner.Is(cell, heading.Trim())) is >= 0 and var column
            ? column
            : throw HeaderError($"there is no column {TextScanner.Quote(heading)} for --weight");

    private InputFormatException HeaderError(string cause) => Error(header.Row, cause);

    private InputFormatException Error(SheetRow row, string cause) => text.Error(cause, row.Line);

    private sealed record Rows(IReadOnlyList<string> Names, List<int> Lines, double[] Values, double[]? Weights);
}
