using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace Boxstep.Tests;

/// <summary>
/// Reads the compiled library: which types each type names, in its signatures and in its instructions.
/// </summary>
public class LayeringTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance |
        BindingFlags.Static;

    private const string TypeDeclaration =
        @"(?m)^(?:public|internal) (?:[a-z]+ )*?(?:class|struct|record|interface|enum|delegate \S+) ([A-Z]\w*)";

    private static readonly Assembly Library = typeof(Sense).Assembly;

    private static readonly Dictionary<string, int> Levels = new()
    {
        [""] = 0,
        ["Numerics"] = 1,
        ["Linear"] = 2,
        ["Networks"] = 2,
        ["Knapsacks"] = 2,
        ["Driver"] = 3,
        ["Branching"] = 4,
        ["Models"] = 5,
        ["Formats"] = 6,
    };

    private static readonly Dictionary<short, OpCode> Instructions =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    [Fact]
    public void A_folder_uses_only_those_above_it()
    {
        var folders = FoldersOfTypes();
        string FolderOf(Type type) =>
            type.DeclaringType is { } outer ? FolderOf(outer) : folders[type.Name.Split('`')[0]];

        var uses = (
            from type in Library.GetTypes().Where(IsOurs)
            from used in TypesNamedBy(type).SelectMany(Parts).Where(IsOurs).Distinct()
            select (Type: type, From: FolderOf(type), Used: used, To: FolderOf(used))).ToList();
        Assert.Contains(uses, use => use is { From: "Driver", To: "Linear" });
        Assert.All(uses.Where(use => use.From != use.To), use => Assert.True(Levels[use.From] > Levels[use.To]));
    }

    [Fact]
    public void The_library_references_only_the_framework_and_never_the_console() =>
        Assert.All(
            Library.GetReferencedAssemblies(),
            reference => Assert.Matches(@"^System\.(?!Console|CommandLine)", reference.Name));

    [Fact]
    public void The_library_has_no_static_field_that_can_be_assigned() => Assert.DoesNotContain(
        Library.GetTypes().Where(type => IsOurs(type) && !type.Name.StartsWith('<'))
            .SelectMany(type => type.GetFields(Declared)),
        field => field is { IsStatic: true, IsInitOnly: false, IsLiteral: false });

    private static bool IsOurs(Type type) =>
        type is { Namespace: "Boxstep", IsGenericParameter: false } && type.Assembly == Library;

    private static Dictionary<string, string> FoldersOfTypes() => (
        from file in Directory.GetFiles(Repository.PathOf("Engine"), "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Repository.PathOf("Engine"), file).Split(Path.DirectorySeparatorChar)
        where path[0] != "Cli"
        from match in Regex.Matches(File.ReadAllText(file), TypeDeclaration)
        select (match.Groups[1].Value, path.Length > 1 ? path[0] : "")).Distinct().ToDictionary();

    private static IEnumerable<Type> Parts(Type type) =>
        type is null ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : [type, .. type.GenericTypeArguments.SelectMany(Parts)];

    private static IEnumerable<Type> TypesNamedBy(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).Select(field => field.FieldType),
        .. type.GetMethods(Declared).Select(method => method.ReturnType),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(method =>
            method.GetParameters().Select(parameter => parameter.ParameterType).Concat(TypesInBody(method))),
    ];

    private static IEnumerable<Type> TypesInBody(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var instruction = Instructions[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += instruction.Size;
            if (instruction.OperandType is
                OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
            {
                var member = method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null);
                yield return member as Type ?? member.DeclaringType;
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
