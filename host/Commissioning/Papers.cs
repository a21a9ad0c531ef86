using System.Text;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;

namespace PumpController.Server.Commissioning;

/// <summary>Where commissioning's files go. Nothing is ever overwritten but a logbook, by the work that resumes it.</summary>
internal sealed class Papers(SystemFile file, string? folder, bool rehearsal)
{
    private readonly string _stem =
        Path.Combine(folder ?? Path.GetDirectoryName(file.Path) ?? "", Path.GetFileNameWithoutExtension(file.Path) + (rehearsal ? ".rehearsal" : ""));

    public string LogbookPath(string station) => $"{_stem}.{Plain(station)}.logbook.json";

    /// <summary>
    /// The station's logbook as it was left, or a new one. It is saved at once, so that a folder which cannot be written is found before any work is
    /// done.
    /// </summary>
    public Logbook Open(string station, bool restart)
    {
        string path = LogbookPath(station);
        if (restart && File.Exists(path))
        {
            File.Move(path, Unused(Path.ChangeExtension(path, "old"), ".json", null));
        }

        Logbook book = File.Exists(path) ? Logbook.Resume(path, file, station) : Logbook.Begin(file, station);
        Save(book);
        return book;
    }

    public void Save(Logbook book) => TextFile.Write(LogbookPath(book.Station), book.ToJson());

    /// <summary>Writes a rehearsal's logbook, which is never resumed.</summary>
    public string WriteLogbook(Logbook book) => Write(Path.ChangeExtension(LogbookPath(book.Station), null), ".json", book.ToJson());

    /// <summary>Writes the as-built file so that it still leads to the CSV files that the design names.</summary>
    public string WriteAsBuilt(SystemFile asBuilt) => Write($"{_stem}.as-built", ".yaml", new SystemText(asBuilt).MovedTo(_stem));

    public string WriteReport(Commissioned result, Language language) =>
        Write($"{_stem}.{Plain(result.Design.Name)}.acceptance.{language.Code}", ".html", new AcceptanceReport(result, language).ToHtml());

    private static string Plain(string name) => string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' ? letter : '_'));

    // A file that already holds exactly this text is as good as a new one.
    private static string Unused(string stem, string extension, string? text)
    {
        bool HoldsText(string path) => text is not null && File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(Encoding.UTF8.GetBytes(text));
        return Enumerable.Range(1, int.MaxValue - 1).Select(copy => copy == 1 ? stem + extension : $"{stem}-{copy}{extension}")
            .First(path => !Path.Exists(path) || HoldsText(path));
    }

    private static string Write(string stem, string extension, string text)
    {
        string path = Unused(stem, extension, text);
        if (!File.Exists(path))
        {
            TextFile.Write(path, text);
        }

        return path;
    }
}
