using System.Text.Json;
using PumpController.Server.Storage;

namespace PumpController.Server.Mqtt;

/// <summary>The file in which a running host says where its broker is. It goes when the host stops.</summary>
internal sealed class BrokerNote : IDisposable
{
    private const string FileName = "serve.json";

    private readonly string _path;

    public BrokerNote(string dataFolder, BrokerAddress broker)
    {
        _path = Path.Combine(dataFolder, FileName);
        PrivateFiles.Write(
            _path, JsonSerializer.SerializeToUtf8Bytes(new Place(broker.Address, broker.Port, broker.Tls)));
    }

    /// <summary>Null if no host has left one.</summary>
    public static BrokerAddress? Read(string dataFolder)
    {
        try
        {
            byte[] json = File.ReadAllBytes(Path.Combine(dataFolder, FileName));
            return JsonSerializer.Deserialize<Place>(json) is { Address: not null } place
                ? new BrokerAddress(place.Address, place.Port) { Tls = place.Tls }
                : null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        if (File.Exists(_path))
        {
            File.Delete(_path);
        }
    }

    private sealed record Place(string Address, int Port, bool Tls);
}
