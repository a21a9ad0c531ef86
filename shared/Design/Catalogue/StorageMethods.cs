using PumpController.Design.Demand;
using PumpController.Design.Numerics;
using PumpController.Design.Storage;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class StorageMethods
{
    public static Method[] All =>
    [
        new("mass_curve", "Balancing volume by the mass curve", "Volume de régulation (courbe des cumuls)", "Vr = max Σ(Ve − Vs) + max Σ(Vs − Ve)",
            $"{Tichy}, III; {Bouira}, V",
            "A day that ends as it began.", s =>
        {
            MassCurve curve = MassCurve.OfDay(
                s.In("volume", "V", M3, 5000, "drawn in the day"),
                HourlyPattern.Window(s.Or("hours", "t", Hour, 24, "of inflow") / 3600, s.Or("start", "t₀", Hour, 0, "when the inflow starts") / 3600),
                DemandMethods.Pattern(s));
            s.Out("surplus", "ΔV⁺", M3, curve.MaxSurplus);
            s.Out("deficit", "ΔV⁻", M3, curve.MaxDeficit);
            s.Out("storage", "Vr", M3, curve.Storage);
            s.Out("share", "Vr/V", Percent, curve.StorageShare);
        }),
        new("tank_volume", "Tank volume", "Volume du réservoir", "V = ΔV⁺ + ΔV⁻ + Vi − Ve ≤ Vn", $"{Tichy}, III; {Bouira}, V",
            "Beyond the listed sizes, two significant digits.", s =>
        {
            double volume = s.Out("volume", "V", M3, Reservoir.RequiredM3(
                Require.NotNegative(s.In("surplus", "ΔV⁺", M3, 500, "from the mass curve"), "surplus")
                    + Require.NotNegative(s.In("deficit", "ΔV⁻", M3, 256), "deficit"),
                s.Or("fire_reserve", "Vi", M3, 120), s.Or("existing", "Ve", M3, 0)));
            s.Out("standard", "Vn", M3, Sizes.AtLeastOrMade(volume, s.MaybeList("sizes", "Vn", M3, "the capacities to choose from") ?? Sizes.TanksM3));
        }),
        new("tank_geometry", "Round tank", "Cuve circulaire", "S = V/h;  D = √(4S/π);  hi = Vi/S", $"{Tichy}, III",
            "Depths are usually 3 to 6 m, and up to 10 m.", s =>
        {
            var shape = Reservoir.Geometry(s.In("volume", "V", M3, 1000), s.In("depth", "h", M, 6), s.Or("fire_reserve", "Vi", M3, 0));
            s.Out("area", "S", M2, shape.AreaM2);
            s.Out("diameter", "D", M, shape.DiameterM);
            s.Out("fire_depth", "hi", M, shape.FireDepthM);
        }),
        new("cylinder_volume", "Volume of a round tank or pipe", "Volume d’un cylindre", "V = π·D²·h/4", $"{Chlef}, II.7", "Vertical walls.", s =>
            s.Out("volume", "V", M3, Reservoir.CylinderM3(s.In("diameter", "D", M, 30), s.In("height", "h", M, 7)))),
        new("volume_curve", "Volume at a level", "Volume à une hauteur d’eau", "V = V₁ + (V₂ − V₁)·(h − h₁)/(h₂ − h₁)", $"{Chlef}, II.7",
            "Within the table.", s =>
        {
            double[] levels = s.List("levels", "h(i)", M, [0, 2, 4]);
            var curve = new Polyline(levels.Zip(s.Beside(levels, "volumes", "V(i)", M3, [0, 150, 450])));
            s.Out("volume", "V", M3, curve.At(Require.InRange(s.In("level", "h", M, 3), levels[0], levels[^1], "level")));
        }),
        new("sump", "Sump volume", "Volume de la bâche", "V = Q·t;  Vc = Q/(4z)", $"{Bouira}, III",
            "Vc lies between the start and stop levels of one pump.", s =>
        {
            double flow = s.Flow(30);
            s.Out("volume", "V", M3, Reservoir.RetentionM3(flow, s.Or("retention", "t", Hour, 1)));
            s.Out("cycling", "Vc", M3, Reservoir.CyclingM3(flow, s.Or("starts_per_hour", "z", None, 6)));
        }),
        new("time_to_limit", "Time to empty or fill", "Temps de vidange ou de remplissage", "t = S·(hlim − h)/Q", $"{Chlef}, II.7",
            "Vertical walls and a steady flow.", s =>
            s.Out("time", "t", Hour, Reservoir.TimeToLimitS(
                s.In("area", "S", M2, 706.9), s.In("level", "h", M, 6.5), s.Or("min_level", "hmin", M, 0), s.In("max_level", "hmax", M, 7),
                s.In("net_inflow", "Q", LPerS, -53, "negative when the tank drains")))),
        new("siltation", "Siltation of a dam", "Envasement d’un barrage", "e = 1 − V/V₀", $"{Chlef}, III", "Any dam.", s =>
            s.Out("lost", "e", Percent, Reservoir.Siltation(s.In("initial", "V₀", Hm3, 280), s.In("present", "V", Hm3, 278.9)))),
    ];
}
