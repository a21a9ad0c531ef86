using Mono.Cecil;
using Mono.Cecil.Cil;
using PumpController.Control;

namespace PumpController.Firmware.Tests;

/// <summary>Holds the scan's structure in its IL: stages meet only through results, and each result has one writer.</summary>
public sealed class StageRulesTests
{
    private const string Root = "PumpController.Control.";

    private static readonly Dictionary<string, string[]> Writes = new()
    {
        ["Operation"] = ["Requests", "OperatorRequest"],
        ["Sensing"] = ["Readings", "PumpReadings", "Reading"],
        ["Estimation"] =
        [
            "Estimate", "FlowEstimate", "PumpEstimate", "SuctionEstimate", "SurgeEstimate", "FarTankEstimate",
            "HeadEstimate", "ValveEstimate", "WellEstimate", "ZoneEstimate",
        ],
        ["Detection"] = ["Conditions", "PumpConditions"],
        ["FaultHandling"] = ["Permits", "PumpPermit", "FlowPermit", "ActiveFaults"],
        ["Demand"] = ["Call"],
        ["Dispatch"] = ["Roster", "PumpRequest"],
        ["Sequencing"] = ["Motion", "PumpMotion", "ValveCommand"],
        ["Safety"] = [],
    };

    private static readonly TypeDefinition[] Types =
        [.. ModuleDefinition.ReadModule(typeof(Station).Assembly.Location).Types];

    [Fact]
    public void No_stage_uses_another() => Assert.Empty(
        from use in Uses()
        let used = FolderOf(use.Member.DeclaringType)
        where Writes.ContainsKey(use.Folder) && Writes.ContainsKey(used) && used != use.Folder
        select $"{use.Folder} uses {use.Member}");

    [Fact]
    public void Only_its_own_stage_writes_a_result() => Assert.Empty(
        from use in Uses()
        where use.Writes && FolderOf(use.Member.DeclaringType) == "Results" && use.Folder != "Results"
        where !Writes.GetValueOrDefault(use.Folder, []).Contains(use.Member.DeclaringType.Name)
        select $"{use.Folder} writes {use.Member}");

    [Fact]
    public void The_guard_depends_on_the_protocol_alone()
    {
        string[] used = [.. Uses().Where(use => use.Folder == "Safety").Select(use => use.Member.DeclaringType.Namespace)];

        Assert.Contains(Root + "Safety", used);
        Assert.Empty(used.Except([Root + "Safety", "PumpController.Protocol", "System"]));
    }

    private static string FolderOf(TypeReference type) =>
        type.Namespace.StartsWith(Root, StringComparison.Ordinal) ? type.Namespace[Root.Length..] : "";

    private static IEnumerable<(string Folder, MemberReference Member, bool Writes)> Uses() =>
        from type in Types
        from method in type.Methods.Where(method => method.HasBody)
        from instruction in method.Body.Instructions
        where instruction.Operand is FieldReference or MethodReference
        let member = (MemberReference)instruction.Operand
        select (FolderOf(type), member, instruction.OpCode.Code is Code.Stfld or Code.Ldflda || member.Name == "Report");
}
