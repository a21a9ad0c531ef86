using System.Buffers.Binary;
using PumpController.Bench.Wording;
using PumpController.Drivers.Display;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Simulation;

/// <summary>Writes the host's own words as the file from which a board's display takes them.</summary>
internal static class DisplayWords
{
    private const int ChecksumBytes = 4;

    public static byte[] File => field ??= Write();

    private static byte[] Write()
    {
        byte[] head = new byte[WordBook.LinesAt];
        List<byte[]> lines = [];
        int at = WordBook.IndexAt;
        foreach (Language language in new[] { Language.English, Language.French })
        {
            for (int entry = 0; entry < WordBook.Entries; entry++)
            {
                lines.AddRange(DisplayText.Lines(TextOf(entry, language)));
                BinaryPrimitives.WriteUInt16LittleEndian(head.AsSpan(at += 2), (ushort)lines.Count);
            }
        }

        byte[] file = [.. head, .. lines.SelectMany(line => line), .. new byte[ChecksumBytes]];
        Bytes.PutInt(file, 0, WordBook.Format);
        Bytes.Seal(file);
        return file;
    }

    private static string TextOf(int entry, Language language)
    {
        Phrase? Known<T>(int first, Func<T, Phrase> words)
            where T : struct, Enum =>
            (T)Enum.ToObject(typeof(T), entry - first) is var value && Enum.IsDefined(value) ? words(value) : null;

        bool isFault = entry is >= WordBook.Advice and < WordBook.Events
            && Faults.Bit((Reason)(entry - WordBook.Advice)) != 0;
        return entry switch
        {
            < WordBook.Advice => Known<Reason>(WordBook.Reasons, Words.Of)?.Text(language),
            < WordBook.Events => isFault ? Known<Reason>(WordBook.Advice, Words.Of)?.Action(language) : null,
            < WordBook.Steps => Known<EventKind>(WordBook.Events, Words.Of)?.Text(language),
            < WordBook.Modes => Known<PumpStep>(WordBook.Steps, Words.Of)?.Text(language),
            < WordBook.Channels => Known<PumpMode>(WordBook.Modes, Words.Of)?.Text(language),
            < WordBook.Channels + Channel.Count => Words.OfChannel(entry - WordBook.Channels).Text(language),
            _ => Known<Label>(WordBook.Labels, Of)?.Text(language),
        } ?? "";
    }

    private static Phrase Of(Label label) => label switch
    {
        Label.NoFault => new("NO FAULT", "AUCUN DEFAUT"),
        Label.FirstCause => new("FIRST CAUSE", "CAUSE PREMIERE"),
        Label.Alarms => new("ALARM", "ALARME"),
        Label.EmergencyLeft => new("Emergency", "Secours"),
        Label.Wait => new("Waits", "Attend"),
        Label.WaitAtMost => new("Waits up to", "Attend max."),
        Label.Hours => new("Hours", "Heures"),
        Label.Starts => new("Starts", "Démarrages"),
        Label.Values => new("VALUES", "MESURES"),
        Label.SuctionLevel => new("Suction", "Aspiration"),
        Label.Pressure => new("Pressure", "Pression"),
        Label.Flow => new("Flow", "Débit"),
        Label.FarLevel => new("Far tank", "Réservoir"),
        Label.Power => new("Power", "Puissance"),
        Label.Failed => new("failed", "en défaut"),
        Label.Link => new("LINK", "LIAISON"),
        Label.NoLink => new("No host is set up", "Aucun serveur prévu"),
        Label.NoNetwork => new("No network", "Pas de réseau"),
        Label.NoHost => new("Host not reached", "Serveur injoignable"),
        Label.Online => new("Host online", "Serveur en ligne"),
        Label.Local => new("Panel at Local", "Armoire en Local"),
        Label.Remote => new("Panel at Remote", "Armoire en Distant"),
        Label.Events => new("EVENTS", "EVENEMENTS"),
        Label.BeforeBoot => new("Before restart", "Avant redémarrage"),
        Label.NoAnswer => new("not read", "non lue"),
        Label.DriveFault => new("drive fault", "défaut variateur"),
        _ => new("Unit", "Adresse"),
    };
}
