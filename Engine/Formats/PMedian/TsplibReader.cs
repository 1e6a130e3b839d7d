namespace Boxstep;

/// <summary>Reads the points or the explicit distances of a TSPLIB file, and passes over its other sections.</summary>
internal sealed class TsplibReader(TextScanner text)
{
    private int dimension;
    private string? weightType;
    private string? weightFormat;
    private TsplibDistance.Point[]? points;
    private int axes;
    private double[]? matrix;

    private string Surplus => $"there is more data than a DIMENSION of {dimension} allows";

    /// <summary>Whether the current line could be the first of such a file.</summary>
    public static bool Recognizes(TextScanner text) => text.Line.Contains(':')
        && Split(text.Line).Key is "NAME" or "TYPE" or "COMMENT" or "DIMENSION" or "EDGE_WEIGHT_TYPE";

    public DistanceTable Read()
    {
        while (text.NextLine() && Split(text.Line) is (not "EOF" and var key, var value))
            ReadEntry(key, value);
        if (text.NextLine())
            text.Warn("the text after EOF is left out");
        text.SkipToEnd();

        var distances = Distances();
        var names = DistanceTable.Numbered(dimension);
        return new DistanceTable(names, names, distances);
    }

    private static (string Key, string Value) Split(ReadOnlySpan<char> line)
    {
        line = line.TrimStart();
        var end = line.IndexOfAny(": \t") is >= 0 and var found ? found : line.Length;
        return (line[..end].ToString().ToUpperInvariant(), line[end..].TrimStart(": \t").ToString().ToUpperInvariant());
    }

    private void ReadEntry(string key, string value)
    {
        switch (key)
        {
            case "DIMENSION" when dimension == 0:
                dimension = text.ToInteger(value, "DIMENSION", 1, DistanceTable.MaxPoints);
                break;
            case "EDGE_WEIGHT_TYPE" when (weightType ?? value) != value:
                throw text.Error($"{key} appears twice");
            case "EDGE_WEIGHT_TYPE" when value == "EXPLICIT" || TsplibDistance.Named(value) is not null:
                weightType = value;
                break;
            case "EDGE_WEIGHT_TYPE":
                throw text.Error($"the EDGE_WEIGHT_TYPE {TextScanner.Quote(value)} is not supported");
            case "EDGE_WEIGHT_FORMAT":
                weightFormat = value;
                break;
            case "NODE_COORD_SECTION" or "EDGE_WEIGHT_SECTION" when dimension == 0:
                throw text.Error($"DIMENSION must come before {key}");
            case "NODE_COORD_SECTION" when points is null:
                points = ReadPoints();
                break;
            case "EDGE_WEIGHT_SECTION" when matrix is null:
                text.Skip(text.Rest.Length - value.Length);
                matrix = ReadMatrix();
                break;
            case "DIMENSION" or "NODE_COORD_SECTION" or "EDGE_WEIGHT_SECTION":
                throw text.Error($"{key} appears twice");
            case var _ when key.EndsWith("_SECTION", StringComparison.Ordinal):
                SkipSection(key);
                break;
            case var _ when key is [] || !char.IsLetter(key[0]):
                throw text.Error(points is null && matrix is null
                    ? $"expected a keyword such as DIMENSION, but found {TextScanner.Quote(text.Line.Trim())}"
                    : Surplus);
            case not ("NAME" or "TYPE" or "COMMENT" or "NODE_COORD_TYPE" or "DISPLAY_DATA_TYPE" or "EDGE_DATA_FORMAT"):
                LeaveOut(key);
                break;
        }
    }

    private void SkipSection(string key)
    {
        if (key != "DISPLAY_DATA_SECTION")
            LeaveOut(key);
        while (NextLineIsData())
        {
        }
    }

    private void LeaveOut(string key) =>
        text.Warn($"{TextScanner.Quote(key)} has no part in a p-median problem, and is left out");

    /// <summary>Moves to the next line, unless that starts with a keyword.</summary>
    private bool NextLineIsData()
    {
        if (!text.NextLine())
            return false;
        if (!char.IsLetter(text.Rest[0]))
            return true;
        text.UnreadLine();
        return false;
    }

    private TsplibDistance.Point[] ReadPoints()
    {
        var read = new TsplibDistance.Point?[dimension];
        for (var count = 0; count < dimension; count++)
        {
            if (!NextLineIsData())
                throw text.Error($"the section is cut short: it has {count} of the {dimension} points of DIMENSION");
            var node = text.Index("the point's number", dimension);
            if (read[node] is not null)
                throw text.Error($"the point {node + 1} appears twice");

            var (x, y) = (text.Number("the first coordinate"), text.Number("the second coordinate"));
            axes = count > 0 ? axes : text.AtEndOfLine ? 2 : 3;
            read[node] = new(x, y, axes == 3 ? text.Number("the third coordinate") : 0);
            text.ExpectEndOfLine();
        }
        return Array.ConvertAll(read, point => point!.Value);
    }

    private double[] ReadMatrix()
    {
        var n = dimension;

        // The columns of one triangle are the rows of the other.
        Func<int, (int From, int To)> row = weightFormat switch
        {
            "FULL_MATRIX" => _ => (0, n),
            "UPPER_ROW" or "LOWER_COL" => i => (i + 1, n),
            "LOWER_ROW" or "UPPER_COL" => i => (0, i),
            "UPPER_DIAG_ROW" or "LOWER_DIAG_COL" => i => (i, n),
            "LOWER_DIAG_ROW" or "UPPER_DIAG_COL" => i => (0, i + 1),
            null => throw text.Error("EDGE_WEIGHT_FORMAT must come before EDGE_WEIGHT_SECTION"),
            _ => throw text.Error($"the EDGE_WEIGHT_FORMAT {TextScanner.Quote(weightFormat)} is no layout of a matrix"),
        };
        var weights = ReadWeights(Enumerable.Range(0, n).Sum(i => row(i).To - row(i).From));
        var isSymmetric = weightFormat != "FULL_MATRIX";
        var distances = new double[n * n];
        for (int i = 0, k = 0; i < n; i++)
        {
            for (var (j, end) = row(i); j < end; j++, k++)
            {
                // Asymmetric instances put a large number on the diagonal.
                distances[i * n + j] = i == j ? 0 : weights[k];
                if (isSymmetric)
                    distances[j * n + i] = distances[i * n + j];
            }
        }
        return distances;
    }

    private List<double> ReadWeights(int count)
    {
        var weights = new List<double>(InputLimits.InitialCapacity(count));
        while (weights.Count < count)
        {
            if (text.AtEndOfLine && !NextLineIsData())
                throw text.Error($"the section is cut short: it has {weights.Count} of the {count} distances");
            var weight = text.Number("a distance");
            if (weight is < 0 or > DistanceTable.MaxNumber)
                throw text.Error("a distance must lie between 0 and 1e40");
            weights.Add(weight);
        }
        return text.AtEndOfLine ? weights : throw text.Error(Surplus);
    }

    private double[] Distances()
    {
        if (weightType is null)
            throw text.Error("EDGE_WEIGHT_TYPE is missing", 0);
        if (TsplibDistance.Named(weightType) is not { } distance)
            return matrix ?? throw text.Error("EDGE_WEIGHT_SECTION is missing", 0);
        if (points is null)
            throw text.Error("NODE_COORD_SECTION is missing", 0);
        if (matrix is not null)
            text.Warn($"EDGE_WEIGHT_SECTION is left out, since the EDGE_WEIGHT_TYPE is {weightType}, not EXPLICIT", 0);
        if (axes != (weightType.EndsWith("3D", StringComparison.Ordinal) ? 3 : 2))
            throw text.Error($"the points have {axes} coordinates, which does not suit {weightType}", 0);
        return DistanceTable.Between(points, distance, text.FileName);
    }
}
