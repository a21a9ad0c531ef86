using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

internal enum Stage
{
    Panel = 1,
    Sensors,
    Motion,
    Filling,
    Pumps,
    Response,
    Protections,
    Handover,
}

/// <summary>The mistakes of installation that commissioning can name.</summary>
internal enum Defect
{
    None,
    ReversedMotor,
    SwappedTransducers,
    WrongRange,
    StuckValve,
}

internal sealed record Finding(Stage Stage, Verdict Verdict, Phrase Subject, Phrase Text, Phrase Remedy, Defect Defect = Defect.None);

/// <summary>The station held steady. Heads are above datum, and what no sensor gave is null.</summary>
/// <param name="Pumps">Those that ran; none at rest.</param>
/// <param name="Open">Whether nothing throttled them.</param>
internal sealed record SteadyPoint(IReadOnlyList<int> Pumps, bool Open, double Speed)
{
    public double? FlowM3PerS { get; init; }

    /// <summary>From a whole recording. It is null at shut-off, which cannot last so long.</summary>
    public double? MainHeadM { get; init; }

    public double MainHeadErrorM { get; init; }

    public double? PumpHeadM { get; init; }

    /// <summary>Whether the pump's head was read off a gauge by the technician, for want of a transducer.</summary>
    public bool Gauged { get; init; }

    public double? SuctionHeadM { get; init; }

    public double? SuctionLevelM { get; init; }

    public double? FarLevelM { get; init; }

    public double? ValveTravel { get; init; }

    public double? AirShare { get; init; }
}

internal readonly record struct Reading(double TimeS, double Value);

/// <summary>The main's answer to a small change of flow at time zero. Each sample bears the time at which it was taken.</summary>
internal sealed record Response(IReadOnlyList<Reading> HeadM, IReadOnlyList<Reading> FlowM3PerS, IReadOnlyList<Reading> AirShare);

/// <summary>A start from rest to full duty, and the stop.</summary>
internal sealed record Cycle(IReadOnlyList<Reading> HeadM, double LowestM, double HighestM, double BandLowM, double BandHighM);

/// <summary>All that has been measured at one station. It is saved after every test, so that an interruption loses only the test under way.</summary>
internal sealed class Logbook
{
    private const int Newest = 1;
    private const string Fix = "begin again with --restart, which keeps this file under another name";

    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutActions } },
    };

    [JsonRequired]
    public int Format { get; init; } = Newest;

    public required string Station { get; init; }

    /// <summary>The digest of the system file that it was begun with.</summary>
    public required string Design { get; init; }

    /// <summary>The same without its comments and its layout, or null in a logbook from before that was kept.</summary>
    public string? Content { get; set; }

    /// <summary>The share by which a pump's head may miss its curve.</summary>
    public double? Tolerance { get; set; }

    /// <summary>The tests that are over.</summary>
    public List<string> Done { get; init; } = [];

    public List<Finding> Findings { get; init; } = [];

    /// <summary>The calibrated ranges by channel, as a system file states them.</summary>
    public Dictionary<int, LoopRange> Ranges { get; init; } = [];

    /// <summary>The surveyed level of the pumps' transducers, and of the main's, by channel.</summary>
    public Dictionary<int, double> SurveyedM { get; init; } = [];

    public Dictionary<int, double> ValveStrokesS { get; init; } = [];

    /// <summary>The pumps that are not to be run.</summary>
    public HashSet<int> Unfit { get; init; } = [];

    public List<SteadyPoint> Points { get; init; } = [];

    public Response? Response { get; set; }

    /// <summary>The same test again, where one did not give the wave speed closely enough.</summary>
    public List<Response> Repeats { get; init; } = [];

    /// <summary>Under the settings of the tests.</summary>
    public Cycle? FirstCycle { get; set; }

    /// <summary>Under the new settings.</summary>
    public Cycle? LastCycle { get; set; }

    /// <summary>The settings that were last sent.</summary>
    public byte[]? Sent { get; set; }

    public static Logbook Begin(SystemFile file, string station) =>
        new() { Station = station, Design = Digest(file.Text), Content = ContentOf(file) };

    /// <summary>A digest of what a file says, which no comment or layout changes.</summary>
    public static string ContentOf(SystemFile file) => Digest(YamlSpan.Of(file.Text).Flat);

    public static Logbook Read(string path)
    {
        Logbook book;
        try
        {
            book = JsonSerializer.Deserialize<Logbook>(TextFile.Read(path), Style) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(path, (int)(error.LineNumber ?? 0) + 1, "this is not a commissioning logbook that can be read", Fix);
        }

        return book.Format > Newest
            ? throw new InputException(path, 1, $"format {book.Format} is newer than this release, which reads format {Newest}", "install a newer pumpctl")
            : book;
    }

    /// <summary>Reads a logbook, which must be of that station and of what the file now says.</summary>
    public static Logbook Resume(string path, SystemFile file, string station)
    {
        Logbook book = Read(path);
        if (book.Station != station || book.Design != Digest(file.Text) && book.Content != ContentOf(file))
        {
            throw new InputException(
                path, 1, $"this logbook was begun for another station, or before {file.Path} was changed", Fix);
        }

        book.Content = ContentOf(file);
        return book;
    }

    /// <summary>The tolerance that pumps have been judged by, or null if none has been judged yet.</summary>
    public double? JudgedTolerance()
    {
        // Release 0.2.0 kept it only in its findings.
        Match? stated =
            Findings.Select(finding => Regex.Match(finding.Text.English, @"The tolerance is ±(\d+(\.\d+)?) %"))
            .FirstOrDefault(match => match.Success);
        return stated is null ? null
            : Tolerance ?? double.Parse(stated.Groups[1].Value, CultureInfo.InvariantCulture) / 100;
    }

    /// <summary>Forgets a step and all after it. It must be the first with a failed check, since whatever made a pump unfit is forgotten too.</summary>
    public void GoBackTo(Stage stage)
    {
        Done.RemoveAll(test => StageOf(test) >= stage);
        Findings.RemoveAll(finding => finding.Stage >= stage);
        Points.RemoveAll(point => (point.Pumps.Count == 0 ? Stage.Filling : Stage.Pumps) >= stage);
        Unfit.Clear();
        LastCycle = null;
        if (stage <= Stage.Response)
        {
            (Response, FirstCycle) = (null, null);
            Repeats.Clear();
        }

        if (stage <= Stage.Motion)
        {
            ValveStrokesS.Clear();
        }

        if (stage <= Stage.Sensors)
        {
            Ranges.Clear();
            SurveyedM.Clear();
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Style);

    // A finding keeps its remedy apart, so a phrase is stored as its two texts alone.
    private static void LeaveOutActions(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            if (type.Type == typeof(Phrase) && property.Name is not ("english" or "french"))
            {
                property.ShouldSerialize = (_, _) => false;
            }
        }
    }

    // The names of the tests are stored, and their steps are not.
    private static Stage StageOf(string test) => test.Split(' ')[0] switch
    {
        "contact" or "emergency" or "relay" or "watchdog" => Stage.Panel,
        "calibrate" or "ranges" => Stage.Sensors,
        "valve" or "strokes" or "rotation" => Stage.Motion,
        "fill" or "static" => Stage.Filling,
        "curve" or "together" => Stage.Pumps,
        "response" or "cycle" or "timing" => Stage.Response,
        "protections" or "silence" or "fault" or "npsh" => Stage.Protections,
        _ => Stage.Handover,
    };

    private static string Digest(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
