namespace Boxstep.Tests;

/// <summary>Hears progress at once, on the solver's thread.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
