using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads which instruments a station has, and their ranges.</summary>
internal static class SensorReader
{
    public static StationControl Read(Section section, StationControl control)
    {
        Dictionary<int, LoopRange> ranges = [];
        void Range(string key, Dimension dimension, string meaning, params int[] channels)
        {
            if (section.Child(key, meaning) is not { } loop)
            {
                return;
            }

            Bounds bounds = dimension == Dimension.Flow ? new(-500, 500) : new(-100, 2500);
            var range = new LoopRange(loop.Required("at_4ma", dimension, bounds, "What it reads at 4 mA."),
                loop.Required("at_20ma", dimension, bounds, "What it reads at 20 mA."));
            if (loop.IsSound && Math.Abs(range.At20MilliA - range.At4MilliA) < 1e-3)
            {
                loop.Error("at_20ma", "the range is empty", "give what the transmitter reads at each end");
            }

            Array.ForEach(channels, channel => ranges[channel] = range);
        }

        int[] pumpHeads = [.. Enumerable.Range(0, Limits.MaxPumps).Select(pump => Channel.PumpHead + pump * Channel.PerPump)];
        Range("suction_level", Dimension.Length, "The suction tank's probe, as depth of water.", Channel.SuctionLevel);
        Range("suction_pressure", Dimension.Head, "The suction transducer, as gauge pressure at the pumps' axis.", Channel.SuctionHead);
        Range("main_pressure", Dimension.Head, "The main's transducer, as gauge pressure at the start of its profile.", Channel.MainHead);
        Range("flow", Dimension.Flow, "The flow meter, between the pumps and the vessel.", Channel.Flow);
        Range("far_level", Dimension.Length, "The far tank's probe, as depth of water.", Channel.FarLevel);
        Range("pump_pressure", Dimension.Head, "Each pump's own transducer, as gauge pressure at its axis.", pumpHeads);
        for (int pump = 0; pump < pumpHeads.Length; pump++)
        {
            Range($"p{pump + 1}_pressure", Dimension.Head, $"Pump {pump + 1}'s transducer, if it differs.", pumpHeads[pump]);
        }

        return control with
        {
            Ranges = ranges,
            Without = section.Choices("without", "The instruments that it lacks. Without flow, a pulse meter may still be given.", Enum.GetValues<Instrument>())
                .ToHashSet(),
            FlowPulseM3 = section.Optional("flow_pulse", Dimension.Volume, new(1e-6, 1000), "The volume of one pulse of a pulse meter. Default: none.") ?? 0,
            FrozenS = section.Optional("frozen_after", Dimension.Time, new(0, 86_400),
                "How long a signal may stay exactly the same while pumping; 0 for ever. Default 30 s.") ?? control.FrozenS,
        };
    }
}
