using System.IO.Compression;
using PumpController.Files.Systems;
using PumpController.Server.Commissioning;

namespace PumpController.Commissioning.Tests;

public sealed class StoredLogbookTests
{
    [Fact]
    public void A_logbook_of_the_first_release_resumes_with_its_measurements()
    {
        using var folder = new ScratchFolder();
        using var packed =
            new StreamReader(new GZipStream(File.OpenRead(Repository.PathTo("tests/Project/samples/0.1/logbook.json.gz")), CompressionMode.Decompress));

        Logbook book = Logbook.Resume(folder.Write("logbook.json", packed.ReadToEnd()),
            SystemFile.Read(Repository.PathTo("tests/Project/samples/0.1/system.yaml")), "booster");

        Assert.Equal(40, book.ValveStrokesS[0], 0.2);
        Assert.True(book is { Points.Count: >= 10, Response.HeadM.Count: >= 500, Findings.Count: > 20, LastCycle: not null, Sent: not null });
    }
}
