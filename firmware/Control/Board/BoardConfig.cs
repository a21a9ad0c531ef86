using System;
using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>What is particular to one board rather than to its station: its broker, its login and its calibration.</summary>
public sealed class BoardConfig
{
    /// <summary>The file that holds it.</summary>
    public const string FileName = "board.cfg";

    public const int MaxBytes = 16_384;

    public const int KeyBytes = 32;

    // Format 2 adds a word of flags and a key after the texts. A board that needs neither keeps to format 1.
    private const int FirstFormat = 1;
    private const int KeyFormat = 2;
    private const int KeyPartBytes = 4 + KeyBytes;
    private const int HasKeyFlag = 1;
    private const int NoPrimaryHostFlag = 2;
    private const int TextsAt = 20;
    private const int TextCount = 6;

    /// <summary>The station's name, which is its MQTT client id and user name too.</summary>
    public string Station = "";

    public string Password = "";
    public string Group = "";
    public string Host = "";

    /// <summary>The <see cref="KeyBytes"/> that sign what the host writes, or null to take it unsigned.</summary>
    public byte[]? Key;

    /// <summary>False for a station that reports whether or not a primary host is online.</summary>
    public bool WaitsForHost = true;

    /// <summary>An IPv4 address, or empty for a station with no link. Looking up a name would stop every thread.</summary>
    public string BrokerAddress = "";

    public int BrokerPort;

    /// <summary>The PEM certificate of the broker's authority, or empty where TLS ends in a gateway.</summary>
    public string Authority = "";

    /// <summary>What the processor's own converter reads at 4 mA, uncorrected.</summary>
    public int AdcAt4MicroA = 4000;

    /// <summary>The same at 20 mA.</summary>
    public int AdcAt20MicroA = 20_000;

    /// <summary>The checksum of the file that it was read from, or 0.</summary>
    public int Hash;

    /// <summary>The board's own, or that of a board with no link if the file is missing, damaged or of another format.</summary>
    public static BoardConfig Load(Storage.IFlash flash)
    {
        try
        {
            return Decode(flash.Read(FileName)) ?? new BoardConfig();
        }
        catch (Exception)
        {
            // The station needs no link to pump.
            return new BoardConfig();
        }
    }

    public static BoardConfig? Decode(byte[]? bytes)
    {
        if (bytes == null || bytes.Length < TextsAt + 4 || bytes.Length > MaxBytes || !Bytes.IsSealed(bytes))
        {
            return null;
        }

        string[] texts = new string[TextCount];
        int at = TextsAt;
        for (int i = 0; i < TextCount; i++)
        {
            int length = at + 8 <= bytes.Length ? Bytes.GetInt(bytes, at) : -1;
            at += 4;
            if (length < 0 || length > (bytes.Length - 4 - at) / 2)
            {
                return null;
            }

            char[] letters = new char[length];
            for (int k = 0; k < length; k++, at += 2)
            {
                letters[k] = (char)(bytes[at] | bytes[at + 1] << 8);
            }

            texts[i] = length == 0 ? "" : new string(letters);
        }

        int format = Bytes.GetInt(bytes, 0);
        if (format != FirstFormat && (format != KeyFormat || at + KeyPartBytes + 4 != bytes.Length))
        {
            return null;
        }

        int flags = format == KeyFormat ? Bytes.GetInt(bytes, at) : 0;
        byte[]? key = null;
        if ((flags & HasKeyFlag) != 0)
        {
            key = new byte[KeyBytes];
            Array.Copy(bytes, at + 4, key, 0, KeyBytes);
        }

        var config = new BoardConfig
        {
            Key = key,
            WaitsForHost = (flags & NoPrimaryHostFlag) == 0,
            BrokerPort = Bytes.GetInt(bytes, 8),
            AdcAt4MicroA = Bytes.GetInt(bytes, 12),
            AdcAt20MicroA = Bytes.GetInt(bytes, 16),
            Station = texts[0],
            Password = texts[1],
            Group = texts[2],
            Host = texts[3],
            BrokerAddress = texts[4],
            Authority = texts[5],
            Hash = Bytes.GetInt(bytes, bytes.Length - 4),
        };
        bool brokerSound = IsAddress(config.BrokerAddress) && config.BrokerPort is > 0 and < 65_536 && config.Station.Length > 0;
        bool linkSound = config.BrokerAddress.Length == 0 || brokerSound;
        bool adcSound = config.AdcAt4MicroA is >= 2000 and <= 6000 && config.AdcAt20MicroA is >= 16_000 and <= 24_000;
        return Bytes.GetInt(bytes, 4) == bytes.Length && linkSound && adcSound ? config : null;
    }

    /// <summary>Whether the text is four decimal numbers up to 255, with no leading zero, which the network stack reads as octal.</summary>
    public static bool IsAddress(string text)
    {
        int parts = 0;
        int value = -1;
        for (int i = 0; i <= text.Length; i++)
        {
            char letter = i < text.Length ? text[i] : '.';
            if (letter == '.' && value is >= 0 and <= 255)
            {
                parts++;
                value = -1;
            }
            else if (letter is >= '0' and <= '9' && value is not 0 and < 100)
            {
                value = (value < 0 ? 0 : 10 * value) + (letter - '0');
            }
            else
            {
                return false;
            }
        }

        return parts == 4;
    }

    /// <summary>Its file. Text is in UTF-16, since the core library has no encodings.</summary>
    public byte[] Encode()
    {
        string[] texts = { Station, Password, Group, Host, BrokerAddress, Authority };
        int flags = (Key == null ? 0 : HasKeyFlag) | (WaitsForHost ? 0 : NoPrimaryHostFlag);
        int length = TextsAt + (flags == 0 ? 0 : KeyPartBytes) + 4;
        foreach (string text in texts)
        {
            length += 4 + 2 * text.Length;
        }

        byte[] bytes = new byte[length];
        Bytes.PutInt(bytes, 0, flags == 0 ? FirstFormat : KeyFormat);
        Bytes.PutInt(bytes, 4, length);
        Bytes.PutInt(bytes, 8, BrokerPort);
        Bytes.PutInt(bytes, 12, AdcAt4MicroA);
        Bytes.PutInt(bytes, 16, AdcAt20MicroA);
        int at = TextsAt;
        foreach (string text in texts)
        {
            Bytes.PutInt(bytes, at, text.Length);
            at += 4;
            foreach (char letter in text.ToCharArray())
            {
                bytes[at++] = (byte)letter;
                bytes[at++] = (byte)(letter >> 8);
            }
        }

        if (flags != 0)
        {
            Bytes.PutInt(bytes, at, flags);
            Array.Copy(Key ?? new byte[KeyBytes], 0, bytes, at + 4, KeyBytes);
        }

        Bytes.Seal(bytes);
        return bytes;
    }
}
