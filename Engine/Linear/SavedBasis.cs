namespace Boxstep;

/// <summary>The statuses of a solver's working variables, in a buffer that is used again.</summary>
internal sealed class SavedBasis
{
    private BasisStatus[] statuses = [];
    private int count;

    public ReadOnlySpan<BasisStatus> Statuses => statuses.AsSpan(0, count);

    public void CopyFrom(ReadOnlySpan<BasisStatus> source)
    {
        Growth.Ensure(ref statuses, count = source.Length);
        source.CopyTo(statuses);
    }
}
