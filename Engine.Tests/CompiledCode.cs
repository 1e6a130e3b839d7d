using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace Boxstep.Tests;

/// <summary>Reads compiled code: which types and members a type names, and in which folder it was declared.</summary>
internal static class CompiledCode
{
    public const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance |
        BindingFlags.Static;

    private const string TypeDeclaration =
        @"(?m)^(?:public|internal) (?:[a-z]+ )*?(?:class|struct|record|interface|enum|delegate \S+) ([A-Z]\w*)";

    private static readonly Dictionary<short, OpCode> Instructions =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    private static readonly Dictionary<string, string> Folders = (
        from file in Directory.GetFiles(Repository.PathOf("Engine"), "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Repository.PathOf("Engine"), file).Split(Path.DirectorySeparatorChar)
        where path[0] is not ("Cli" or "Packaging" or "Sample")
        from match in Regex.Matches(File.ReadAllText(file), TypeDeclaration)
        select (match.Groups[1].Value, path.Length > 1 ? path[0] : "")).Distinct().ToDictionary();

    public static Assembly Library => typeof(Sense).Assembly;

    public static bool IsOfLibrary(Type type) =>
        type is { Namespace: "Boxstep", IsGenericParameter: false } && type.Assembly == Library;

    /// <summary>The folder directly under Engine; empty for a file in Engine itself.</summary>
    public static string FolderOf(Type type) => type.Assembly != Library ? "Cli" : Folders[NameOf(type)];

    /// <summary>The name of the outermost type, without its type parameters.</summary>
    public static string NameOf(Type type) => type.DeclaringType is { } outer ? NameOf(outer) : type.Name.Split('`')[0];

    /// <summary>The library's types and members that a type names, in its signatures and its instructions.</summary>
    public static IEnumerable<MemberInfo> NamedBy(Type type)
    {
        MemberInfo[] named =
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. type.GetMethods(Declared).Select(method => method.ReturnType),
            .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(method =>
                method.GetParameters().Select(parameter => parameter.ParameterType).Concat(NamedInBody(method))),
        ];
        return named.SelectMany(member => Parts(TypeOf(member)).Append(member))
            .Where(member => TypeOf(member) is { HasElementType: false } owner && IsOfLibrary(owner)).Distinct();
    }

    public static Type TypeOf(MemberInfo member) => member as Type ?? member?.DeclaringType;

    private static IEnumerable<Type> Parts(Type type) =>
        type is null ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : [type, .. type.GenericTypeArguments.SelectMany(Parts)];

    private static IEnumerable<MemberInfo> NamedInBody(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var instruction = Instructions[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += instruction.Size;
            if (instruction.OperandType is
                OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null);
            }
            at += instruction.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code, at),
                _ => 4,
            };
        }
    }
}
