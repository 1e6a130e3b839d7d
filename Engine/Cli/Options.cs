using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>Makes options that check their value, whatever the culture, and are null when absent.</summary>
internal static class Options
{
    /// <summary>A number that obeys a rule, which completes the message "must be a number ...".</summary>
    public static Option<double?> Number(
        string name, string placeholder, string description, string rule, Func<double, bool> obeys) =>
        Parsed<double?>(name, placeholder, description, $"a number {rule}",
            text => NumberText.TryParse(text, out var value) && obeys(value) ? value : null);

    /// <summary>A whole number, by default a positive one.</summary>
    public static Option<int?> Count(string name, string placeholder, string description, int least = 1) =>
        Parsed<int?>(name, placeholder, description, $"a whole number of at least {least}",
            text => NumberText.TryParse(text, out var value) && double.IsInteger(value)
                && value >= least && value <= int.MaxValue ? (int)value : null);

    public static Option<string?> File(string name, string description) => Text(name, "FILE", description);

    public static Option<string?> Text(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, "a name", text => text.Length > 0 ? text : null);

    /// <summary>One of a few words.</summary>
    public static Option<string?> Choice(string name, string description, params string[] words) =>
        Parsed(name, string.Join('|', words), description, string.Join(" or ", words),
            text => Array.Find(words, word => TextScanner.Is(text, word)));

    private static Option<T?> Parsed<T>(
        string name, string placeholder, string description, string expected, Func<string, T?> parse) => new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name} must be {expected}, but is {TextScanner.Quote(result.Tokens[0].Value)}.");
                return value;
            },
        };
}
