namespace Boxstep.Cli;

/// <summary>
/// The command line asks for something that cannot be done. The command prints why, and exits with 2.
/// </summary>
internal sealed class UsageException(string message) : Exception(message);
