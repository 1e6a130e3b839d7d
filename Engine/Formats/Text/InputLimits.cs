namespace Boxstep;

/// <summary>The sizes beyond which an input is refused. Each is far above real use.</summary>
internal static class InputLimits
{
    /// <summary>Characters in a line. An LP file may hold its whole objective on one.</summary>
    public const int LineLength = 1 << 26;

    /// <summary>Characters in a name.</summary>
    public const int NameLength = 4096;

    /// <summary>Any count in a header: nodes, arcs, points, commodities.</summary>
    public const int Count = 500_000_000;

    /// <summary>How many items a header may claim that the rest of the file never mentions.</summary>
    public const int UnmentionedItems = 1_000_000;

    /// <summary>Bytes that gzip may expand to at any ratio.</summary>
    public const long FreeExpansion = 1 << 24;

    /// <summary>The ratio allowed beyond <see cref="FreeExpansion"/>. Models reach 40, and a bomb 1000.</summary>
    public const int ExpansionRatio = 200;

    /// <summary>Warnings passed on from one input.</summary>
    public const int Warnings = 20;

    /// <summary>The room to reserve for items that a header promises and that have yet to be seen.</summary>
    public static int InitialCapacity(int claimed) => Math.Min(claimed, 1 << 16);
}
