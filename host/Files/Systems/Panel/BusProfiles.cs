using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Where a device keeps one value.</summary>
/// <param name="Scale">What one count stands for, in SI units.</param>
/// <param name="Mask">For a fault, the bits that count.</param>
internal sealed record Register(
    BusQuantity Quantity, int Address, bool Input, RegisterFormat Format, double Scale, bool LowWordFirst = false,
    int Mask = -1);

internal enum BusProfile
{
    Sdm630,
    Altivar320,
}

/// <summary>The register maps of some common devices. Addresses are as sent on the wire.</summary>
internal static class BusProfiles
{
    private const double KWhJ = 3.6e6;
    private const int FaultBit = 1 << 3;

    public static string Title(BusProfile profile) =>
        profile == BusProfile.Sdm630 ? "Eastron SDM630" : "Schneider Altivar 320";

    public static Register[] Of(BusProfile profile) => profile switch
    {
        BusProfile.Sdm630 =>
        [
            new(BusQuantity.Power, 0x34, Input: true, RegisterFormat.Real32, 1),
            new(BusQuantity.Energy, 0x48, Input: true, RegisterFormat.Real32, KWhJ),
            new(BusQuantity.Current, 0x06, Input: true, RegisterFormat.Real32, 1),
        ],
        _ =>
        [
            new(BusQuantity.Current, 3204, Input: false, RegisterFormat.Unsigned16, 0.1),
            new(BusQuantity.Fault, 3201, Input: false, RegisterFormat.Unsigned16, 1, Mask: FaultBit),
        ],
    };
}
