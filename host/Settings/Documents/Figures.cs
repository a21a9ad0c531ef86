using System.Text.RegularExpressions;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;
using Dimension = PumpController.Design.Dimension;

namespace PumpController.Bench.Documents;

/// <summary>Writes a station's whole numbers as people read them: in the display's units, or else the file's.</summary>
internal sealed partial class Figures(StationSite site, Language language, string fileText)
{
    private static readonly DisplaySetup Customary = new(0, FlowUnit: 2, PressureUnit: 2, LevelUnit: 1);

    private readonly DisplaySetup _units =
        UsUnits.AreShown ? Customary : site.Control.Panel.Display ?? UsualUnits(fileText);

    public string PressureUnit => DisplaySetup.PressureUnits[_units.PressureUnit];

    public string LevelUnit => DisplaySetup.LevelUnits[_units.LevelUnit];

    public string FlowUnit => DisplaySetup.FlowUnits[_units.FlowUnit].Replace("m3", "m³");

    public string PowerUnit => LevelUnit == "ft" ? "hp" : "kW";

    public double InPowerUnit(double watts) => watts / Units.Factor(PowerUnit, Dimension.Power)!.Value;

    public double InLevelUnit(double mm) => mm / 1000 / Units.Factor(LevelUnit, Dimension.Length)!.Value;

    public double InPressureUnit(double gaugeMm) => gaugeMm / 1000 / Units.Factor(PressureUnit, Dimension.Head)!.Value;

    public double InFlowUnit(double mlPerS) =>
        mlPerS / 1e6 / Units.Factor(DisplaySetup.FlowUnits[_units.FlowUnit], Dimension.Flow)!.Value;

    public string Level(double mm) => With(InLevelUnit(mm), 2, LevelUnit);

    public string Pressure(double gaugeMm) =>
        With(InPressureUnit(gaugeMm), PressureUnit == "bar" ? 2 : 1, PressureUnit);

    /// <summary>A head above datum, as the gauge at the start of the main shows it.</summary>
    public string MainPressure(double headMm) => Pressure(headMm - 1000 * site.Main.Profile.At(0));

    /// <summary>A depth in the suction tank, or the pressure in a main that supplies the pumps.</summary>
    public string Suction(double mm) => site.Tank.Supply is null ? Level(mm) : Pressure(mm);

    public string Flow(double mlPerS) => With(InFlowUnit(mlPerS), InFlowUnit(mlPerS) < 100 ? 1 : 0, FlowUnit);

    public string Power(double watts) => With(InPowerUnit(watts), 1, PowerUnit);

    public string Time(double ms) => (ms / 1000) switch
    {
        < 120 and var seconds => With(seconds, seconds < 10 ? 1 : 0, "s"),
        < 3600 and var seconds => With(seconds / 60, 1, "min"),
        < 3 * 86_400 and var seconds => With(seconds / 3600, 1, "h"),
        var seconds => With(seconds / 86_400, 1, language.Pick("days", "jours")),
    };

    public string With(double value, int mostDecimals, string unit) => $"{Number(value, mostDecimals)}\u00A0{unit}";

    public string Number(double value, int mostDecimals) =>
        (Math.Round(value, mostDecimals) + 0.0).ToString("0.####", language.Numbers);

    private static DisplaySetup UsualUnits(string text)
    {
        string values = Comment().Replace(text, "");
        return American().IsMatch(values) ? Customary
            : new DisplaySetup(0, FlowUnit: PerHour().IsMatch(values) ? 1 : 0, PressureUnit: 0, LevelUnit: 0);
    }

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\d ?(gpm|psi|ft)\b")]
    private static partial Regex American();

    [GeneratedRegex(@"\d ?m[3³]/h")]
    private static partial Regex PerHour();
}
