using System.Text;
using System.Text.RegularExpressions;

namespace Boxstep.Tests;

/// <summary>Damages a valid file in seeded ways, to show that its reader gives a model or a format error.</summary>
internal static partial class Mutations
{
    private static readonly string[] AwkwardWords =
    [
        "", "0", "-1", "1", "2", "0.5", "1e308", "-1e308", "1e999", "1e-320", "1e30", "-1e30", "NaN", "inf", "-inf",
        "2147483647", "2147483648", "2000000000", "400000000", "99999999999999999999", "1,5", "-", "+", ".", "e",
        ":", ";", ",", "\"", "'", "<", ">=", "=", "*", "\\", "[", "\t", "\n", "é", new string('x', 5000),
    ];

    /// <summary>
    /// Reads damaged copies of the sample. Fails on any exception but <see cref="InputFormatException"/>, on a hang,
    /// and on an allocation that only a header's claim could explain.
    /// </summary>
    public static void Check(Seed seed, string sample, Action<TextSource> read, int copies = 20)
    {
        var random = seed.NewRandom();
        var reading = Task.Factory.StartNew(
            () =>
            {
                read(Inputs.Text(sample));
                for (var copy = 0; copy < copies; copy++)
                    CheckOne(Damage(sample, random), read);
            },
            TaskCreationOptions.LongRunning);
        Assert.True(reading.Wait(TimeSpan.FromMinutes(1)), "The reader hangs.");
    }

    private static void CheckOne(byte[] bytes, Action<TextSource> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var fault = Record.Exception(() => read(Inputs.Bytes(bytes)));
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        if (fault is not (null or InputFormatException) || allocated > 200_000_000)
            Assert.Fail($"{fault}\n{allocated} bytes were allocated for:\n{Encoding.UTF8.GetString(bytes)}");
    }

    private static byte[] Damage(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
            text = random.Next(3) == 0 ? DamageLines(text, random) : DamageWord(text, random);

        var bytes = Encoding.UTF8.GetBytes(text);
        if (random.Next(20) == 0)
            bytes = Inputs.Gzip(bytes);
        if (random.Next(8) == 0 && bytes.Length > 0)
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(8) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static string DamageLines(string text, Random random)
    {
        var lines = text.Split('\n').ToList();
        var (i, j) = (random.Next(lines.Count), random.Next(lines.Count));
        switch (random.Next(4))
        {
            case 0: lines.RemoveAt(i); break;
            case 1: lines.Insert(i, lines[j]); break;
            case 2: (lines[i], lines[j]) = (lines[j], lines[i]); break;
            default: lines[i] = lines[i][..random.Next(lines[i].Length)]; break;
        }
        return string.Join('\n', lines);
    }

    private static string DamageWord(string text, Random random)
    {
        var words = Word().Matches(text);
        if (words.Count == 0)
            return text;

        var word = words[random.Next(words.Count)];
        var other = random.Next(3) == 0
            ? words[random.Next(words.Count)].Value
            : AwkwardWords[random.Next(AwkwardWords.Length)];
        var replacement = random.Next(4) == 0 ? $"{other} {word.Value}" : other;
        return text[..word.Index] + replacement + text[(word.Index + word.Length)..];
    }

    [GeneratedRegex(@"[\w.]+|\S")]
    private static partial Regex Word();
}
