using System.Runtime.InteropServices;
using System.Text;

namespace Boxstep.Cli;

/// <summary>
/// The owner, the group and the access control list of a file on Linux, which .NET can neither read nor set. Without
/// them, the same mode would admit other users.
/// </summary>
internal static class FileAccessRights
{
    private const int CurrentFolder = -100;
    private const uint OwnerAndGroup = 0x8 | 0x10;
    private const uint Unchanged = uint.MaxValue;

    // The size of struct statx and the places of two fields, in words of 32 bits. They are the same on all processors.
    private const int StatusLength = 64;
    private const int OwnerField = 5;
    private const int GroupField = 6;

    private const int LargestAttributeBytes = 1 << 16;

    /// <summary>Copies as much as the system allows: only the superuser may give a file away.</summary>
    public static void Copy(string from, string to)
    {
        if (!OperatingSystem.IsLinux())
            return;

        var (source, copy, listName) = (ToC(from), ToC(to), ToC("system.posix_acl_access"));
        var list = new byte[LargestAttributeBytes];
        _ = GetAttribute(source, listName, list, list.Length) is > 0 and var length
            ? SetAttribute(copy, listName, list, length, 0)
            : RemoveAttribute(copy, listName);

        var status = new uint[StatusLength];
        if (TryGetStatus(source, status) && ChangeOwner(copy, status[OwnerField], status[GroupField]) != 0)
            _ = ChangeOwner(copy, Unchanged, status[GroupField]);
    }

    private static bool TryGetStatus(byte[] path, uint[] status)
    {
        try
        {
            return GetStatus(CurrentFolder, path, 0, OwnerAndGroup, status) == 0
                && (status[0] & OwnerAndGroup) == OwnerAndGroup;
        }
        catch (EntryPointNotFoundException)
        {
            // Old C libraries lack statx.
            return false;
        }
    }

    private static byte[] ToC(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int GetStatus(int folder, byte[] path, int flags, uint fields, [Out] uint[] status);

    [DllImport("libc", EntryPoint = "chown")]
    private static extern int ChangeOwner(byte[] path, uint owner, uint group);

    [DllImport("libc", EntryPoint = "getxattr")]
    private static extern nint GetAttribute(byte[] path, byte[] name, [Out] byte[] value, nint size);

    [DllImport("libc", EntryPoint = "setxattr")]
    private static extern int SetAttribute(byte[] path, byte[] name, byte[] value, nint size, int flags);

    [DllImport("libc", EntryPoint = "removexattr")]
    private static extern int RemoveAttribute(byte[] path, byte[] name);
}
