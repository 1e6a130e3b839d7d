using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Utilities;

/// <summary>
/// A build task that copies XML documentation without the members that the lists of the public surface lack. A member
/// goes by its full name and its number of parameters, and is not public if a parameter's type is not.
/// </summary>
public sealed class KeepPublicDocumentation : Task
{
    public string Input { get; set; }

    public string Output { get; set; }

    public string[] Surface { get; set; }

    public override bool Execute()
    {
        var surface = new HashSet<string>(Surface.SelectMany(File.ReadAllLines).Select(KeyOfListed));
        var document = XDocument.Load(Input);
        document.Descendants("member").Where(member => !IsPublic(member.Attribute("name").Value, surface)).Remove();
        Directory.CreateDirectory(Path.GetDirectoryName(Output));
        document.Save(Output);
        return true;
    }

    /// <summary>"static Boxstep.A.operator +(int a, int b) -> int" becomes "Boxstep.A.operator/2".</summary>
    private static string KeyOfListed(string line)
    {
        line = Regex.Replace(
            line, @"^~?(?:(?:static|override|virtual|abstract|sealed|const|readonly) )*|(?: = -?\d+)? -> .*", "");
        line = Regex.Replace(line, @"(?:implicit )?operator [^(]+", "operator");
        line = Regex.Replace(line, @"\.extension\([^)]*\)|\.(?:get|set|init)$", "");
        return Key(Regex.Replace(WithoutArguments(line, '<', '>'), @"\.(\w+)\.\1\(", ".$1.#ctor("));
    }

    private static bool IsPublic(string id, HashSet<string> surface)
    {
        var member = Regex.Replace(WithoutArguments(id.Substring(2), '{', '}'), @"(?<=\w)`+\d+|~.*|\.<[GM]>\$\w+", "");
        var types = Regex.Matches(id, @"(?<=[(,{])Boxstep\.[\w.]+").Cast<Match>();
        return surface.Contains(Key(Regex.Replace(member, @"op_\w+", "operator")))
            && types.All(type => surface.Contains(Key(type.Value)));
    }

    private static string Key(string signature)
    {
        var parts = signature.Split(new[] { '(' }, 2);
        var parameters = parts.Length == 1 ? "" : WithoutArguments(parts[1], '(', ')');
        return parts[0] + "/" + (parameters.Length <= 1 ? 0 : parameters.Split(',').Length);
    }

    private static string WithoutArguments(string text, char open, char close)
    {
        var innermost = new Regex($"[{open}][^{open}{close}]*[{close}]");
        while (innermost.IsMatch(text))
            text = innermost.Replace(text, "");
        return text;
    }
}
