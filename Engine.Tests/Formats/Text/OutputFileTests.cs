namespace Boxstep.Tests;

public sealed class OutputFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    [InlineData(null)]
    public void A_failed_write_leaves_everything_as_it_was(string? old)
    {
        var path = old is null ? folder.PathOf("out.txt") : folder.Write("out.txt", old);
        Assert.Throws<IOException>(() => OutputFile.WriteText(path, output =>
        {
            output.Write(new string('x', 100_000));
            throw new IOException("The disk is full.");
        }));
        Assert.Equal(old is null ? [] : [old], folder.FileNames.Select(name => File.ReadAllText(folder.PathOf(name))));
    }

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void A_process_that_is_ending_undoes_its_write_at_once(string old)
    {
        var path = folder.Write("out.txt", old);
        using var ending = new CancellationTokenSource();
        Assert.Throws<IOException>(() => OutputFile.Write(path, WriteAndEnd, new OutputHost(null, ending.Token)));
        AssertUnchanged();

        void WriteAndEnd(Stream stream)
        {
            stream.Write("half"u8);
            ending.Cancel();
            AssertUnchanged();
            stream.Write("more"u8);
        }

        void AssertUnchanged()
        {
            Assert.Equal(["out.txt"], folder.FileNames);
            Assert.Equal(old.Length, new FileInfo(path).Length);
        }
    }

    [Fact]
    public void The_extension_asks_for_gzip()
    {
        var path = folder.Write("out.MPS.gz", "old");
        OutputFile.WriteText(path, output => output.WriteLine(1.5));
        Assert.Equal([0x1F, 0x8B], File.ReadAllBytes(path)[..2]);
        Assert.Equal(".mps", OutputFile.FormatExtension(path));
        using var text = new TextScanner(path) { CrossesLines = true };
        Assert.Equal(1.5, text.Number("the number"));
    }

    [Fact]
    public void A_link_stays_a_link_and_a_private_file_stays_private()
    {
        if (OperatingSystem.IsWindows())
            return;
        var target = folder.Write("target.txt", "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        var link = File.CreateSymbolicLink(folder.PathOf("link.txt"), "target.txt");
        OutputFile.WriteText(link.FullName, output => output.Write("new"));
        Assert.Equal("new", File.ReadAllText(target));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }
}
