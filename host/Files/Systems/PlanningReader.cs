using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads whether the host is to plan a station's days.</summary>
internal static class PlanningReader
{
    public static StationControl Read(Section section, StationControl control, WaterSystem system)
    {
        control = control with
        {
            IsPlanned = section.Flag("plan", "Whether the host plans each day's pumping by the tariff. Default no.")
                ?? false,
            PlanFloorM = section.Optional("plan_floor", Dimension.Length, Bounds.Above(0, 2000),
                "The far level that calls the pumps whatever the plan. Default: 10 % of the depth above its alarm."),
        };
        bool seesLevel = control.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
        if (control.IsPlanned && (control.Mode == ControlMode.SuctionLevel || !seesLevel))
        {
            section.Error("plan", "a plan is a set of far levels, and this station does not follow one",
                "give it far_level: probe or relayed, or remove plan");
        }
        else if (control.IsPlanned && system.Brief.Economics is null)
        {
            section.Error("plan", "a plan needs the price of energy", "add economics, with its tariff");
        }

        return control;
    }
}
