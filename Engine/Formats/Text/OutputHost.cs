namespace Boxstep;

/// <summary>What a program that owns its process can add to the writing of a file.</summary>
/// <param name="CopyAccess">
/// Given a file and the draft that is about to replace it, copies the owner and whatever else .NET cannot.
/// </param>
/// <param name="Ending">Canceled when the process is about to end, which at once undoes an unfinished write.</param>
internal readonly record struct OutputHost(Action<string, string>? CopyAccess, CancellationToken Ending);
