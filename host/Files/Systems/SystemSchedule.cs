using PumpController.Design.Scheduling;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Joins a system file to the search for a schedule.</summary>
public static class SystemSchedule
{
    /// <summary>The file's day, with each station's control as the present one. See <see cref="SystemDay"/>.</summary>
    public static ScheduleProblem Problem(SystemFile file, int? startHour = null) =>
        SystemDay.Of(file.System, file.Controls.ToDictionary(item => item.Key, item => Duty(item.Value)), startHour);

    private static StationDuty Duty(StationControl control) => new()
    {
        FollowsSuction = control.Mode == ControlMode.SuctionLevel,
        FarTank = control.FarTank,
        StartLevelsM = control.StartLevelsM,
        StopLevelsM = control.StopLevelsM,
        SetFlowM3PerS = control.Mode == ControlMode.Flow ? control.SetFlowM3PerS : null,
        MaxFlowM3PerS = control.MaxFlowM3PerS,
        SuctionStopM = control.SuctionStopM ?? 0,
        DearHours = [.. control.TariffMinutes.Chunk(2).Select(period => (60L * period[0], 60L * period[1]))],
    };
}
