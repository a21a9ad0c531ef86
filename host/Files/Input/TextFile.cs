using System.Text;

namespace PumpController.Files.Input;

/// <summary>The one place where users' text files are read, and where output files are written.</summary>
public static class TextFile
{
    /// <summary>The size limit for system, scenario, rig and CSV files.</summary>
    public const int DefaultMaxBytes = 8 << 20;

    /// <summary>Reads UTF-8, UTF-16, Windows-1252 or Windows-1256 with any line ending, and gives text with \n alone.</summary>
    public static string Read(string path, int maxBytes = DefaultMaxBytes)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            if (stream.CanSeek && stream.Length > maxBytes)
            {
                throw TooLarge(path, maxBytes);
            }

            // Pipes and devices have no length, so the limit is also applied to what is read.
            using var content = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
            byte[] chunk = new byte[1 << 16];
            for (int count; (count = stream.Read(chunk)) > 0;)
            {
                content.Write(chunk, 0, count);
                if (content.Length > maxBytes)
                {
                    throw TooLarge(path, maxBytes);
                }
            }

            return Decode(content.Length == content.Capacity ? content.GetBuffer() : content.ToArray(), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder" : File.Exists(path) ? "the file cannot be read" : "there is no such file";
            throw new InputException(path, 1, cause, "check the path, and that you may read it");
        }
    }

    public static string Decode(byte[] bytes, string path) => TextEncoding.Decode(bytes, path);

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Write(string path, byte[] bytes) => Guarded(path, target =>
    {
        if (IsDevice(target))
        {
            File.WriteAllBytes(target, bytes);
            return;
        }

        using (FileStream draft = CreateDraft(target))
        {
            draft.Write(bytes);

            // Otherwise a power cut can keep the new name and lose the bytes.
            draft.Flush(flushToDisk: true);
        }

        File.Move(DraftOf(target), target, overwrite: true);
    });

    /// <summary>Throws now what writing a file would throw after long work, as far as that can be known. It changes nothing.</summary>
    internal static void CheckWritable(string path) => Guarded(path, target =>
    {
        if (!IsDevice(target))
        {
            CreateDraft(target).Dispose();
        }
    });

    /// <summary>The full path of the file that a path or a symbolic link leads to.</summary>
    internal static string TargetOf(string path)
    {
        var file = new FileInfo(path);
        return IsDevice(file.FullName) || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>Whether it is such as /dev/stdout or NUL, which must be written to and never replaced.</summary>
    internal static bool IsDevice(string fullPath) =>
        fullPath.StartsWith("/dev/", StringComparison.Ordinal) || fullPath.StartsWith(@"\\.\", StringComparison.Ordinal);

    internal static InputException TooLarge(string path, int maxBytes) =>
        new(path, 1, $"the file is larger than the limit of {maxBytes >> 20} MB", "check that it is the right file");

    /// <summary>Reads a file, and refuses it plainly if memory runs out.</summary>
    internal static T WithinMemory<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException)
        {
            throw new InputException(
                path, 1, "the file is too large for the memory available", "split it, or give pumpctl more memory");
        }
    }

    private static string DraftOf(string target) => $"{target}.{Environment.ProcessId}.tmp";

    // A file that is replaced keeps its permissions, and one that is read-only is not replaced.
    private static FileStream CreateDraft(string target)
    {
        if (Directory.Exists(target) || new FileInfo(target) is { Exists: true, IsReadOnly: true })
        {
            throw new UnauthorizedAccessException();
        }

        FileStream draft = File.Create(DraftOf(target));
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(target));
        }

        return draft;
    }

    private static void Guarded(string path, Action<string> write)
    {
        string? target = null;
        try
        {
            write(target = TargetOf(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            (string why, string fix) = error switch
            {
                ArgumentException => ("it has no name", "give it one"),
                _ when Directory.Exists(path) => ("it is a folder", "give the name of a file in it"),
                DirectoryNotFoundException => ("its folder does not exist", "create the folder, or check the path"),
                UnauthorizedAccessException => ("it or its folder is read-only, or it is open in another program", "close it, or write it elsewhere"),
                _ => ("the disk is full, or the file is open in another program", "make room, close it, or write it elsewhere"),
            };
            throw new InputException(path, 1, $"the file cannot be written: {why}", fix);
        }
        finally
        {
            if (target is not null && File.Exists(DraftOf(target)))
            {
                File.Delete(DraftOf(target));
            }
        }
    }
}
