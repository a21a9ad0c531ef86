using System.Text;

namespace PumpController.Files.Input;

/// <summary>The one place where users' text files are read, and where output files are written.</summary>
public static class TextFile
{
    /// <summary>The size limit for system, scenario, rig and CSV files.</summary>
    public const int DefaultMaxBytes = 8 << 20;

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    /// <summary>Reads UTF-8, UTF-16 or Windows-1252 with any line ending, and gives text with \n alone.</summary>
    public static string Read(string path, int maxBytes = DefaultMaxBytes)
    {
        try
        {
            // Pipes and devices have no length, so the limit is applied to what is read.
            using FileStream stream = File.OpenRead(path);
            using var content = new MemoryStream();
            byte[] chunk = new byte[1 << 16];
            for (int count; (count = stream.Read(chunk)) > 0;)
            {
                content.Write(chunk, 0, count);
                if (content.Length > maxBytes)
                {
                    throw new InputException(path, 1, $"the file is larger than the limit of {maxBytes >> 20} MB", "check that it is the right file");
                }
            }

            return Decode(content.ToArray(), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder" : File.Exists(path) ? "the file cannot be read" : "there is no such file";
            throw new InputException(path, 1, cause, "check the path, and that you may read it");
        }
    }

    public static string Decode(byte[] bytes, string path)
    {
        string text = Guess(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0')
            ? throw new InputException(path, 1, "this is not a text file", "save it as plain text; from a spreadsheet, export CSV")
            : text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Write(string path, byte[] bytes)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            // A device such as /dev/stdout must be written to, never replaced.
            if (Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal))
            {
                File.WriteAllBytes(path, bytes);
                return;
            }

            File.WriteAllBytes(draft, bytes);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new InputException(path, 1, "the file cannot be written", "check that its folder exists, that you may write there and that the disk has room");
        }
    }

    private static Encoding Guess(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when System.Text.Unicode.Utf8.IsValid(bytes) => StrictUtf8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };
}
