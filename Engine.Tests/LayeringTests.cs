using System.Reflection;
using static Boxstep.Tests.CompiledCode;

namespace Boxstep.Tests;

public class LayeringTests
{
    private static readonly Dictionary<string, int> Levels = new()
    {
        [""] = 0,
        ["Numerics"] = 1,
        ["Linear"] = 2,
        ["Networks"] = 2,
        ["Knapsacks"] = 2,
        ["Driver"] = 3,
        ["Branching"] = 4,
        ["Integer"] = 5,
        ["Decomposition"] = 6,
        ["Models"] = 7,
        ["Formats"] = 8,
    };

    [Fact]
    public void A_folder_uses_only_those_above_it()
    {
        var uses = (
            from type in Library.GetTypes().Where(IsOfLibrary)
            from used in NamedBy(type).OfType<Type>()
            select (Type: type, From: FolderOf(type), Used: used, To: FolderOf(used))).ToList();
        Assert.Contains(uses, use => use is { From: "Driver", To: "Linear" });
        Assert.All(uses.Where(use => use.From != use.To), use => Assert.True(Levels[use.From] > Levels[use.To]));
    }

    /// <summary>
    /// What a built-in model needs, a user's model needs too. So the list may only shrink: make the member public, or
    /// let the driver do the work for everyone.
    /// </summary>
    [Fact]
    public void Models_and_the_command_use_no_internals_of_other_layers_but_those_listed()
    {
        var used = (
            from type in Library.GetTypes().Where(IsOfLibrary).Concat(typeof(Cli.Shell).Assembly.GetTypes())
            where FolderOf(type) is "Decomposition" or "Models" or "Cli"
            from member in NamedBy(type)
            where FolderOf(TypeOf(member)) != FolderOf(type) && InternalName(member) is not null
            select $"{FolderOf(type)}: {InternalName(member)}").ToHashSet();
        var listed = File.ReadLines(Repository.PathOf("Engine.Tests/InternalUses.txt"))
            .Where(line => line is not ("" or ['#', ..])).ToHashSet();
        Assert.True(used.IsSubsetOf(listed), $"Not listed:\n{string.Join('\n', used.Except(listed).Order())}");
        Assert.True(listed.IsSubsetOf(used), $"No longer used:\n{string.Join('\n', listed.Except(used))}");
    }

    [Fact]
    public void The_library_references_only_the_framework_and_never_the_console() =>
        Assert.All(
            Library.GetReferencedAssemblies(),
            reference => Assert.Matches(@"^System\.(?!Console|CommandLine)", reference.Name));

    [Fact]
    public void The_library_has_no_static_field_that_can_be_assigned() => Assert.DoesNotContain(
        Library.GetTypes().Where(type => IsOfLibrary(type) && !type.Name.StartsWith('<'))
            .SelectMany(type => type.GetFields(Declared)),
        field => field is { IsStatic: true, IsInitOnly: false, IsLiteral: false });

    /// <summary>An internal type counts as one, whichever of its members are used. Null for what is public.</summary>
    private static string InternalName(MemberInfo member)
    {
        var type = TypeOf(member) is { IsGenericType: true } generic
            ? generic.GetGenericTypeDefinition()
            : TypeOf(member);
        return !type.IsVisible ? NameOf(type)
            : member is MethodBase { IsPublic: false, IsFamily: false } or FieldInfo { IsPublic: false }
                ? $"{NameOf(type)}.{member.Name.Replace("get_", "").Replace("set_", "").Replace(".ctor", "new")}"
                : null;
    }
}
