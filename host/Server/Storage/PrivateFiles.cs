namespace PumpController.Server.Storage;

/// <summary>Folders and files that hold secrets, and so belong to their owner alone.</summary>
internal static class PrivateFiles
{
    private const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode OwnFolder = ReadWrite | UnixFileMode.UserExecute;

    public static string Folder(string path)
    {
        try
        {
            return (OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, OwnFolder)).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HostException($"the folder {path} cannot be made: {(File.Exists(path) ? "a file has that name" : error.Message)}", error);
        }
    }

    /// <summary>Writes a file whole or not at all. It is never readable by others, even for a moment.</summary>
    public static void Write(string path, byte[] bytes)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = ReadWrite;
        }

        using (var draft = new FileStream(path + ".tmp", options))
        {
            draft.Write(bytes);
            draft.Flush(flushToDisk: true);
        }

        File.Move(path + ".tmp", path, overwrite: true);
    }
}
