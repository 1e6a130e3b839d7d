namespace Boxstep.Cli;

/// <summary>What a column of a p-median table holds, as its heading tells.</summary>
internal enum ColumnRole
{
    Other,
    Name,
    Weight,
    X,
    Y,
    Latitude,
    Longitude,
}

/// <summary>The row of headings in a p-median table, and the separator with which it was found.</summary>
internal sealed class SheetHeader(SheetRow row, char separator)
{
    public SheetRow Row => row;

    public char Separator => separator;

    public ColumnRole[] Roles { get; } = Array.ConvertAll(row.Cells, RoleOf);

    public bool HasPlanePoints => Roles.Contains(ColumnRole.X) && Roles.Contains(ColumnRole.Y);

    public bool HasGlobePoints => Roles.Contains(ColumnRole.Latitude) && Roles.Contains(ColumnRole.Longitude);

    /// <summary>
    /// Finds the header below any titles: the first row that names two coordinates, or else the first that is as wide
    /// as most rows are. Null if the sheet has no second column.
    /// </summary>
    public static SheetHeader? Find(Sheet sheet)
    {
        SheetHeader? ofMatrix = null;
        foreach (var separator in Sheet.Separators.Where(sheet.Contains))
        {
            var head = sheet.Head(separator).ConvertAll(row => new SheetHeader(row, separator));
            if (head.Find(header => header.HasPlanePoints || header.HasGlobePoints) is { } ofPoints)
                return ofPoints;

            var usual = head.GroupBy(header => header.Row.Cells.Length).MaxBy(rows => (rows.Count(), rows.Key));
            if (usual is { Key: > 1 })
                ofMatrix ??= head.Find(header => header.Row.Cells.Length >= usual.Key);
        }
        return ofMatrix;
    }

    // Spaces, underscores and a unit in brackets make no difference.
    private static string Essence(string heading) =>
        string.Concat(heading.TakeWhile(letter => letter is not ('(' or '[')).Where(char.IsLetterOrDigit));

    private static ColumnRole RoleOf(string heading) =>
        Essence(heading).ToLowerInvariant() switch
        {
            "name" or "label" or "customer" or "site" or "location" or "place" or "city" or "town" or "point" or "node"
                or "id" => ColumnRole.Name,
            "weight" or "weights" or "demand" or "population" => ColumnRole.Weight,
            "x" or "xcoord" or "xcoordinate" or "easting" => ColumnRole.X,
            "y" or "ycoord" or "ycoordinate" or "northing" => ColumnRole.Y,
            "latitude" or "lat" => ColumnRole.Latitude,
            "longitude" or "lon" or "long" or "lng" => ColumnRole.Longitude,
            _ => ColumnRole.Other,
        };
}
