namespace Boxstep;

/// <summary>What a snapshot holds. The numbers are stored.</summary>
internal enum SnapshotKind : byte
{
    Program = 1,
    SimplexState = 2,
    DriverState = 3,
}
