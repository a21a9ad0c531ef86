using System.Security.Cryptography;
using System.Text.Json;
using PumpController.Files.Systems;
using PumpController.Server.Commissioning;

namespace PumpController.Server.Settings;

/// <summary>The system that a station's settings are derived from and checked against.</summary>
/// <param name="AsBuilt">What commissioning measured, where that stands in for the system file.</param>
/// <param name="FileIsIgnored">Whether the design has been edited since commissioning, which that does not
/// show.</param>
internal sealed record Basis(SystemFile File, AsBuiltSystem? AsBuilt, bool FileIsIgnored)
{
    public static Basis Of(SystemFile served, string station, AsBuiltSystem? asBuilt)
    {
        bool edited = asBuilt is not null && asBuilt.DesignDigest != Digest(served);
        return asBuilt is null || edited && AsBuiltFile.Describes(served, station)
            ? new Basis(served, null, FileIsIgnored: false)
            : new Basis(SystemFile.Parse(served.Path, asBuilt.Text), asBuilt, edited);
    }

    // A curve, a profile and the dear hours can each lie in a CSV file of their own, which the text only names.
    public static string Digest(SystemFile file) => Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new
    {
        Text = Logbook.ContentOf(file),
        Curves = file.System.Stations.SelectMany(station => station.Groups, (_, group) => group.Pumps.Curve.Points),
        Profiles = file.System.Mains.Select(main => main.Profile.X.Concat(main.Profile.Y)),
        DearHours = file.System.Stations.Select(station => file.Controls[station.Name].TariffMinutes),
    })));
}
