using System.Numerics;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// A run of scenarios that are being worked off, with a table of their random numbers. A <i>block</i> is as many
/// neighbouring scenarios as a vector has elements, and has one vector for each of the space's random places.
/// </summary>
internal sealed class ScenarioWindow
{
    public const int Capacity = 512;

    private readonly ScenarioSpace space;
    private readonly int[] places;
    private readonly ScenarioCursor cursor;
    private readonly long[] isOpen;
    private readonly long[] isRegular;
    private double[] table = [];
    private (int First, int End) range;
    private (int First, int End) tabulated;

    public ScenarioWindow(ScenarioSpace space, int mostScenarios)
    {
        (this.space, places, cursor) = (space, space.RandomPlaces, new ScenarioCursor(space));
        isOpen = new long[(Math.Min(Capacity, mostScenarios) + Width - 1) / Width * Width];
        isRegular = new long[isOpen.Length];
        (Least, Most) = (new double[places.Length], new double[places.Length]);
    }

    public static int Width => Vector<double>.Count;

    public int BlockCount => (range.End - range.First + Width - 1) / Width;

    /// <summary>The number of scenarios that have not been taken.</summary>
    public int OpenCount { get; private set; }

    /// <summary>The least value of each random number in the table.</summary>
    public double[] Least { get; }

    /// <summary>The greatest value of each random number in the table.</summary>
    public double[] Most { get; }

    public void Open(int first, int end)
    {
        (range, OpenCount) = ((first, end), end - first);
        Array.Clear(isOpen);
        isOpen.AsSpan(0, OpenCount).Fill(-1);
    }

    /// <summary>False if the scenario has been taken already.</summary>
    public bool TryTake(int scenario)
    {
        if (isOpen[scenario - range.First] == 0)
            return false;
        isOpen[scenario - range.First] = 0;
        OpenCount--;
        return true;
    }

    public int ScenarioAt(int block, int element) => range.First + block * Width + element;

    /// <summary>Whether the scenario's random bounds are all finite, and none of them cross.</summary>
    public bool IsRegular(int scenario) => isRegular[scenario - range.First] != 0;

    /// <summary>All bits set for each scenario of the block that is open and regular.</summary>
    public Vector<long> Candidates(int block) =>
        new Vector<long>(isOpen, block * Width) & new Vector<long>(isRegular, block * Width);

    public ReadOnlySpan<Vector<double>> Numbers(int block) =>
        MemoryMarshal.Cast<double, Vector<double>>(table).Slice(block * places.Length, places.Length);

    /// <summary>Fills the table, which is needed only for bunching.</summary>
    public void Tabulate()
    {
        if (tabulated == range)
            return;
        tabulated = range;
        Growth.Ensure(ref table, isOpen.Length * places.Length);
        Array.Fill(Least, double.PositiveInfinity);
        Array.Fill(Most, double.NegativeInfinity);
        var numbers = cursor.Numbers;
        for (var k = 0; k < range.End - range.First; k++)
        {
            cursor.MoveTo(range.First + k);
            var (at, regular) = (k / Width * Width * places.Length + k % Width, true);
            for (var r = 0; r < places.Length; r++)
            {
                var value = table[at + r * Width] = numbers[places[r]];
                (Least[r], Most[r]) = (value < Least[r] ? value : Least[r], value > Most[r] ? value : Most[r]);
                regular &= double.IsFinite(value) &&
                    !(space.Layout.IsBound(places[r]) && numbers[places[r] & ~1] > numbers[places[r] | 1]);
            }
            isRegular[k] = regular ? -1 : 0;
        }
    }
}
