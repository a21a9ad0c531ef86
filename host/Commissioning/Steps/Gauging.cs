using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>Takes the measurements: steady points, and recordings of the main's head and flow.</summary>
internal sealed class Gauging(Visit visit, Pumping pumping)
{
    private const double ShutOffS = 10;
    private const int FewestNewSamples = 500;

    /// <summary>The interval at which a recording spans a time.</summary>
    public static int IntervalMs(double spanS) => Math.Clamp((int)Math.Ceiling(spanS * 1000 / FewestNewSamples / Limits.ScanMs), 1, 100) * Limits.ScanMs;

    /// <summary>A recording's samples in SI units, each at the time when it was taken, counted from the trigger. One that was read twice counts once.</summary>
    public static List<Reading> Samples(Recording recording, int channel)
    {
        (int[] values, short[] lateMs) = channel == Channel.Flow ? (recording.FlowMlPerS, recording.FlowLateMs) : (recording.MainHeadMm, recording.HeadLateMs);
        List<Reading> samples = [];
        for (int i = 0; i < recording.Count; i++)
        {
            double timeS = ((i - recording.TriggerIndex) * recording.IntervalMs + lateMs[i]) / 1000.0;
            if (values[i] != Recording.Missing && (samples.Count == 0 || timeS > samples[^1].TimeS + 0.002))
            {
                samples.Add(new Reading(timeS, values[i] / Loop.Scale(channel)));
            }
        }

        return samples;
    }

    /// <summary>Starts a recording, does something meanwhile, and waits for it.</summary>
    public Recording Record(int intervalMs, Action? meanwhile = null)
    {
        Func<Recording?> fetch = visit.Wire.Record(intervalMs) ?? throw TestFailedException.By(Reason.RecorderBusy);
        meanwhile?.Invoke();
        pumping.Watch(() => fetch() is not null, Recording.Capacity * intervalMs / 1000.0 + 60);
        return fetch() ?? throw new TestFailedException(new("The recording did not arrive.", "L’enregistrement n’est pas arrivé."),
            new("Check the link, and the host's disk.", "Vérifiez la liaison et le disque du serveur."));
    }

    /// <summary>Measures the station as it stands, over four periods of its main.</summary>
    public SteadyPoint Steady(bool asked)
    {
        int intervalMs = IntervalMs(4 * visit.Settings.PeriodMs / 1000.0);
        SteadyPoint? point = null;
        Recording recording = Record(intervalMs, () => point = Read((FewestNewSamples - 20) * intervalMs / 1000.0));
        (double Mean, double Error)? head = Mean(Samples(recording, Channel.MainHead));
        bool open = asked && pumping.Running.Select(pump => visit.Status.Pumps[pump]).All(pump => pump is { ValvePermille: >= 990, SpeedPermille: >= 997 });
        double? flowM3PerS = Mean(Samples(recording, Channel.Flow))?.Mean;
        return WithGauge(point!, wanted: !open) with { Open = open, MainHeadM = head?.Mean, MainHeadErrorM = head?.Error ?? 0, FlowM3PerS = flowM3PerS };
    }

    public SteadyPoint ShutOff(int pump)
    {
        pumping.Watch(() => false, 4);
        SteadyPoint point = Read(ShutOffS);
        pumping.Watch(() => true, 0);
        point = WithGauge(point, wanted: true);

        // A drive is held just short of lifting the check valve, which a pump that is stronger than designed may do.
        bool lifted = visit.SettingsOf(pump).Shaping == Shaping.Speed
            && point.FlowM3PerS > 0.01 * visit.AloneMlPerS(pump) / 1e6;
        return point with { FlowM3PerS = lifted ? point.FlowM3PerS : 0 };
    }

    // Under a Hann window, what is left of a swing cancels whatever its phase. The two halves tell how steady it was.
    private static (double Mean, double Error)? Mean(List<Reading> samples)
    {
        double[] values = [.. samples.Where(sample => sample.TimeS >= 0).Select(sample => sample.Value)];
        if (values.Length < 100)
        {
            return null;
        }

        static double Windowed(double[] part) =>
            part.Zip(MathNet.Numerics.Window.Hann(part.Length), (value, weight) => value * weight).Sum() / ((part.Length - 1) / 2.0);
        double noise = Math.Sqrt(values.Zip(values.Skip(1), (one, next) => (next - one) * (next - one)).Average() / 2);
        double drift = Windowed(values[..(values.Length / 2)]) - Windowed(values[(values.Length / 2)..]);
        return (Windowed(values), double.Hypot(noise * Math.Sqrt(2.0 / values.Length), drift / 4));
    }

    // A borehole's pump has no transducer of its own, so behind a throttled valve only a gauge at the well head shows its head.
    private SteadyPoint WithGauge(SteadyPoint point, bool wanted)
    {
        if (!wanted || point is not { Pumps: [int pump], PumpHeadM: null })
        {
            return point;
        }

        double levelM = visit.Book.SurveyedM.GetValueOrDefault(Channel.MainHead, Loop.DatumM(visit.Design, Channel.MainHead));
        double expectedM = visit.Design.Tank.FloorM + (point.SuctionLevelM ?? visit.Design.Tank.LevelM) - levelM
            + visit.Drawn(pump).Curve.HeadM(Math.Max(0, point.FlowM3PerS ?? 0), Math.Max(0.1, point.Speed));
        Answer answer = visit.Ask(new(Topic.Gauge, Expected.Number, Phrases.Say(
            $"What does a gauge between {Words.PumpName(pump)} and its valve read, in metres of water above the main's transducer?",
            $"Qu’indique un manomètre entre {Words.PumpName(pump)} et sa vanne, en mètres d’eau au-dessus du capteur de la conduite ?"))
        {
            Index = pump,
            Value = Math.Round(expectedM),
            Unit = "m",
        });
        return answer.IsYes ? point with { PumpHeadM = levelM + answer.Value, Gauged = true } : point;
    }

    private SteadyPoint Read(double seconds)
    {
        StationWire wire = visit.Wire;
        int[] pumps = [.. pumping.Running];
        double? Each(Func<int, double?> read) => pumps.Length == 0 ? null : pumps.Aggregate((double?)0, (sum, pump) => sum + read(pump)) / pumps.Length;
        double? Travel(int pump) => wire.Value(Loop.Of(Channel.ValvePosition, pump)) ?? visit.Status.Pumps[pump].ValvePermille / 1000.0;
        double?[] means = visit.Means(
            seconds,
            () => Each(pump => visit.Status.Pumps[pump].SpeedPermille / 1000.0),
            () => wire.Value(Channel.Flow),
            () => Each(pump => wire.Value(Loop.Of(Channel.PumpHead, pump))),
            () => wire.Value(Channel.SuctionHead),
            () => wire.Value(Channel.SuctionLevel),
            () => wire.Value(Channel.FarLevel),
            () => pumps.Any(pump => visit.Settings.OfPump(pump).ValveStrokeMs == 0) ? null : Each(Travel),
            () => wire.Value(Channel.VesselAir));
        return new SteadyPoint(pumps, false, means[0] ?? 0)
        {
            FlowM3PerS = means[1],
            PumpHeadM = means[2],
            SuctionHeadM = means[3],
            SuctionLevelM = means[4],
            FarLevelM = means[5],
            ValveTravel = means[6],
            AirShare = means[7],
        };
    }
}
