using System.Security.Cryptography;
using System.Text;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Scada;
using PumpController.Server.Storage;

namespace PumpController.Server.Mqtt;

/// <summary>The password and access files that hold Mosquitto to the embedded broker's rules: each station to its own topics.</summary>
public static class MosquittoFiles
{
    private const int Rounds = 101;

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "mosquitto");

    internal static void Write(
        HostOptions options, BrokerAddress broker, BrokerAddress? scada, IReadOnlyList<StationCredentials> stations)
    {
        string state = Topics.State(options.HostId);
        IEnumerable<string> rules = stations.Select(station => $"""
            user {station.Station}
            topic write {Topics.Node(options.Group, Topics.Birth, station.Station)}
            topic write {Topics.Node(options.Group, Topics.Data, station.Station)}
            topic write {Topics.Node(options.Group, Topics.Death, station.Station)}
            topic read {Topics.Node(options.Group, Topics.Command, station.Station)}
            topic read {state}

            """).Prepend($"""
            user {broker.User}
            topic read {Topics.Node(options.Group, "+", "+")}
            topic write {Topics.Node(options.Group, Topics.Command, "+")}
            topic write {Topics.Node(options.Group, Topics.Death, "+")}
            topic readwrite {state}

            """);
        IEnumerable<string> logins = stations.Select(station => Login(station.Station, station.Password)).Prepend(Login(broker.User!, broker.Password ?? ""));
        Save("acl", scada is null ? rules : rules.Append(ScadaRules(options, scada.User!)));
        bool ownLogin = scada is not null && scada.User != broker.User;
        Save("passwords", ownLogin ? logins.Append(Login(scada!.User!, scada.Password ?? "")) : logins);

        // A file that has not changed is left alone, so that the host can start on a full disk.
        void Save(string name, IEnumerable<string> lines)
        {
            string path = Path.Combine(PrivateFiles.Folder(FolderIn(options.DataFolder)), name);
            byte[] bytes = Encoding.UTF8.GetBytes(string.Join('\n', lines).ReplaceLineEndings("\n") + "\n");
            if (!File.Exists(path) || !bytes.AsSpan().SequenceEqual(File.ReadAllBytes(path)))
            {
                PrivateFiles.Write(path, bytes);
            }
        }
    }

    private static string ScadaRules(HostOptions options, string user) => $"""
        user {user}
        topic write {ScadaNode.Topic(options, Topics.Birth)}
        topic write {ScadaNode.Topic(options, Topics.Death)}
        topic write {ScadaNode.Topic(options, ScadaNode.DeviceBirth, "+")}
        topic write {ScadaNode.Topic(options, ScadaNode.DeviceData, "+")}
        topic write {ScadaNode.Topic(options, ScadaNode.DeviceDeath, "+")}
        topic read {ScadaNode.Topic(options, Topics.Command)}
        topic read {ScadaNode.Topic(options, ScadaNode.DeviceCommand, "+")}

        """;

    // Mosquitto 2's PBKDF2 format. The salt follows from the login, so that the file changes only when a login does.
    private static string Login(string user, string password)
    {
        byte[] salt = SHA256.HashData(Encoding.UTF8.GetBytes(user))[..12];
        byte[] hash = Rfc2898DeriveBytes.Pbkdf2(password, salt, Rounds, HashAlgorithmName.SHA512, 64);
        return $"{user}:$7${Rounds}${Convert.ToBase64String(salt)}${Convert.ToBase64String(hash)}";
    }
}
