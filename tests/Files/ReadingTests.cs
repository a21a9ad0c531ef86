using PumpController.Design;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Files.Tests;

public sealed class ReadingTests
{
    [Theory]
    [InlineData("B\u00E9ja\u00EFa", "BE\u0301JAI\u0308A", true)]
    [InlineData("H\u1ED9i", "Ho\u0302\u0323i", true)]
    [InlineData("\u0623\u0645", "\u0627\u0654\u0645", true)]
    [InlineData("\uD55C", "\u1112\u1161\u11AB", true)]
    [InlineData("\uFF32\uFF11", "R1", true)]
    [InlineData("B\u00E9jaia", "Bejaia", false)]
    public void Names_match_whatever_their_Unicode_form(string one, string other, bool same) =>
        Assert.Equal(same, new HashSet<string>([one], NameComparer.Instance).Contains(other));

    [Theory]
    [InlineData("12,000 ft", "14.5 in", 3657.6)]
    [InlineData("12,000 ft", "1,000,000 gal", 3657.6)]
    [InlineData("12,000 ft", "14 in", null)]
    [InlineData("12,000 ft", "[14.5 in, '2,5 m']", null)]
    [InlineData("12,000 m", "14.5 m", null)]
    public void The_other_numbers_of_a_file_settle_a_comma(string length, string other, double? expectedM)
    {
        double Read() => Section.Read("x.yaml", $"length: {length}\nother: {other}", root =>
        {
            root.Texts("other", "Any.");
            return root.Required("length", Dimension.Length, Bounds.Any, "Any.");
        });

        if (expectedM is null)
        {
            Assert.Contains("decimal comma or a thousands separator", Assert.Throws<InputException>(() => Read()).Message);
            return;
        }

        Assert.Equal(expectedM.Value, Read(), 9);
    }

    [Fact]
    public void A_file_beyond_the_limit_is_refused_before_it_is_read()
    {
        using var folder = new ScratchFolder();
        using (FileStream file = File.Create(folder.PathTo("huge.inp")))
        {
            file.SetLength(300 << 20);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("limit of 256 MB", Assert.Throws<InputException>(() => InpFile.Read(folder.PathTo("huge.inp"))).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
