namespace Boxstep;

/// <summary>
/// Keeps a program, or a solver's state, for another process. A snapshot is binary and exact, and carries a version and
/// a checksum. Several may follow one another in a stream, which is left open.
/// </summary>
/// <remarks>
/// A snapshot that is damaged, of another kind or of a later version gives an <see cref="InputFormatException"/>.
/// </remarks>
public static class SnapshotFile
{
    /// <summary>Writes a program with its names, numbers and order exactly as they are.</summary>
    public static void Write(LinearProgram program, Stream output)
    {
        ArgumentNullException.ThrowIfNull(program);
        SnapshotFrame.Write(output, SnapshotKind.Program, contents => ProgramSnapshotFormat.Write(program, contents));
    }

    /// <summary>Writes a basis, by the names of its variables and constraints.</summary>
    public static void Write(SimplexState state, Stream output)
    {
        ArgumentNullException.ThrowIfNull(state);
        SnapshotFrame.Write(
            output, SnapshotKind.SimplexState, contents => SimplexSnapshotFormat.Write(state, contents));
    }

    /// <summary>Writes a driver's point, box and cuts.</summary>
    /// <param name="state">The state.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="encodeSolution">Turns the <see cref="Cut.Solution"/> of a cut into bytes.</param>
    /// <exception cref="ArgumentException">A cut has a solution, and there is no function to encode it.</exception>
    public static void Write(BoxstepState state, Stream output, Func<object, byte[]>? encodeSolution = null)
    {
        ArgumentNullException.ThrowIfNull(state);
        SnapshotFrame.Write(
            output, SnapshotKind.DriverState, contents => DriverSnapshotFormat.Write(state, encodeSolution, contents));
    }

    /// <summary>
    /// Makes or replaces a file with the snapshots that a function writes. If anything fails, the old file stays.
    /// A name that ends in <c>.gz</c> is compressed, and has to be read through a <c>GZipStream</c>.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Replace(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        OutputFile.Write(path, write);
    }

    /// <summary>Reads a program. It has handles of its own, which its names or its order give.</summary>
    public static LinearProgram ReadProgram(Stream input) =>
        SnapshotFrame.Read(input, SnapshotKind.Program, ProgramSnapshotFormat.Read);

    /// <summary>Reads a state for <see cref="SimplexSolver.RestoreState"/>.</summary>
    public static SimplexState ReadSimplexState(Stream input) =>
        SnapshotFrame.Read(input, SnapshotKind.SimplexState, SimplexSnapshotFormat.Read);

    /// <summary>Reads a state for <see cref="BoxstepDriver.RestoreState"/>.</summary>
    /// <param name="input">Where to read.</param>
    /// <param name="decodeSolution">Makes the <see cref="Cut.Solution"/> of a cut from its bytes.</param>
    /// <exception cref="ArgumentException">A cut has a solution, and there is no function to decode it.</exception>
    public static BoxstepState ReadDriverState(Stream input, Func<byte[], object>? decodeSolution = null) =>
        SnapshotFrame.Read(
            input, SnapshotKind.DriverState, contents => DriverSnapshotFormat.Read(contents, decodeSolution));
}
