using System.Text;

namespace Boxstep.Cli;

/// <summary>How the reports spell statuses and keys.</summary>
internal static class Spelling
{
    /// <summary><c>time-limit</c> for <see cref="SolveStatus.TimeLimit"/>.</summary>
    public static string Of(SolveStatus status) => Words(status.ToString(), '-');

    /// <summary>Splits an identifier at its capitals, into lower-case words.</summary>
    public static string Words(string identifier, char separator)
    {
        var words = new StringBuilder();
        foreach (var letter in identifier)
        {
            if (char.IsUpper(letter) && words.Length > 0)
                words.Append(separator);
            words.Append(char.ToLowerInvariant(letter));
        }
        return words.ToString();
    }
}
