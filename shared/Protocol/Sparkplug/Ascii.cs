namespace PumpController.Protocol.Sparkplug;

/// <summary>Text whose characters all lie below 128, for a runtime that has no Encoding.</summary>
public static class Ascii
{
    public static byte[] BytesOf(string text)
    {
        byte[] bytes = new byte[text.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)text[i];
        }

        return bytes;
    }

    internal static bool IsAt(byte[] bytes, int offset, string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (bytes[offset + i] != text[i])
            {
                return false;
            }
        }

        return true;
    }
}
