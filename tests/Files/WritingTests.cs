using PumpController.Files.Input;

namespace PumpController.Files.Tests;

public sealed class WritingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("taken", "it is a folder")]
    [InlineData("absent/out.txt", "its folder does not exist")]
    public void A_failed_write_says_why_and_leaves_nothing_behind(string name, string why)
    {
        Directory.CreateDirectory(_folder.PathTo("taken"));

        Assert.Contains(why, Assert.Throws<InputException>(() => TextFile.Write(_folder.PathTo(name), "text")).Message);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [SkippableFact]
    public void A_file_is_replaced_through_its_link_and_keeps_its_permissions()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links and modes are those of Unix.");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        if (!OperatingSystem.IsWindows())
        {
            string real = _folder.Write("real.txt", "old");
            File.SetUnixFileMode(real, Private);
            File.CreateSymbolicLink(_folder.PathTo("link.txt"), real);

            TextFile.Write(_folder.PathTo("link.txt"), "new");

            Assert.Equal(("new", Private), (File.ReadAllText(real), File.GetUnixFileMode(real)));
        }
    }
}
