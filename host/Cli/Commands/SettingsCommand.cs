using System.CommandLine;
using PumpController.Bench;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Cli.Commands;

internal sealed class SettingsCommand : ICliCommand
{
    public IReadOnlyList<string> Examples =>
        ["pumpctl settings examples/bouira-ra.yaml", "pumpctl settings examples/chlef-sr4-sr5.yaml --station SR4 --out sr4.settings"];

    public Command Build()
    {
        var sites = new SiteOptions();
        var output = new Option<string>("--out") { Description = "Also write one station's settings as it stores them.", HelpName = "OUT.settings" };
        var all = new Option<bool>("--all") { Description = "Also list every setting as the firmware holds it, with its reason." };
        var command = new Command("settings",
            "Derive each station's settings, try them on the plant, and say what to set on its equipment.")
        {
            sites.File, sites.Station, output, all,
        };
        command.SetAction((parsed, cancellation) =>
        {
            IReadOnlyList<StationPlan> plans = sites.Plans(parsed, cancellation);
            if (parsed.GetValue(output) is { } path)
            {
                TextFile.Write(path, plans.Count == 1 ? plans[0].Encoded : throw new UsageException("--out takes one station: name it with --station"));
            }

            var terminal = Terminal.Of(parsed);
            bool acceptable = plans.All(plan => plan.Acceptable);
            terminal.Result(new { Ok = acceptable, Stations = plans.ToDictionary(plan => plan.Site.Name, Document) },
                () => plans.ToList().ForEach(
                    plan => new SettingsOutput(terminal, plan, sites.Text).Print(parsed.GetValue(all))));
            return Task.FromResult(ExitCode.For(acceptable));
        });
        return command;
    }

    private static string Hash(StationPlan plan) => $"{SettingsCodec.Hash(plan.Encoded):x8}";

    private static object Document(StationPlan plan) => new
    {
        Ok = plan.Acceptable,
        Hash = Hash(plan),
        Envelope = plan is { Envelope: { } envelope, Site.Hydraulics: { } hydraulics } ? Describe(envelope, hydraulics) : null,
        plan.RecoveryS,
        plan.ToleranceShare,
        Unprotected = plan.BlindSpots,
        plan.Checks,
        Settings = plan.Lines.ToDictionary(line => line.Name, line => new { Value = line.IsTable ? line.Values : (object)line.Values[0], line.Reason }),
    };

    private static object Describe(Envelope envelope, PumpingHydraulics hydraulics) =>
        new { envelope.IsBand, hydraulics.JoukowskyM, HeadMinM = hydraulics.StaticHeadM - envelope.BelowM, HeadMaxM = hydraulics.DutyHeadM + envelope.AboveM };
}
