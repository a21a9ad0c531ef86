using System;
using PumpController.Protocol;

namespace PumpController.Control.Storage;

/// <summary>
/// A record kept in two files, NAME.a and NAME.b, each holding a sequence number, the payload and a CRC-32.
/// A write goes to the older one, so a power cut leaves the old record or the new.
/// </summary>
public sealed class TwoSlotRecord
{
    /// <summary>The name of the record that holds the settings.</summary>
    public const string Settings = "settings";

    private readonly IFlash _flash;
    private readonly string _name;
    private int _sequence;
    private bool _newestIsA;

    public TwoSlotRecord(IFlash flash, string name)
    {
        _flash = flash;
        _name = name;
    }

    /// <summary>The content of one slot's file.</summary>
    public static byte[] Wrap(int sequence, byte[] payload)
    {
        byte[] bytes = new byte[payload.Length + 8];
        Bytes.PutInt(bytes, 0, sequence);
        Array.Copy(payload, 0, bytes, 4, payload.Length);
        Bytes.Seal(bytes);
        return bytes;
    }

    /// <summary>The newest sound payload, or null.</summary>
    public byte[]? Load()
    {
        byte[]? a = ReadSlot(true);
        byte[]? b = ReadSlot(false);
        _newestIsA = a != null && (b == null || unchecked(Bytes.GetInt(a, 0) - Bytes.GetInt(b, 0)) > 0);
        byte[]? newest = _newestIsA ? a : b;
        if (newest == null)
        {
            return null;
        }

        _sequence = Bytes.GetInt(newest, 0);
        byte[] payload = new byte[newest.Length - 8];
        Array.Copy(newest, 4, payload, 0, payload.Length);
        return payload;
    }

    public void Save(byte[] payload)
    {
        _flash.Write(FileName(!_newestIsA), Wrap(unchecked(_sequence + 1), payload));
        _newestIsA = !_newestIsA;
        _sequence = unchecked(_sequence + 1);
    }

    /// <summary>Erases the newest record, if there is an older one to go back to.</summary>
    public bool Revert()
    {
        if (ReadSlot(!_newestIsA) == null)
        {
            return false;
        }

        _flash.Write(FileName(_newestIsA), new byte[1]);
        return true;
    }

    private string FileName(bool a) => _name + (a ? ".a" : ".b");

    private byte[]? ReadSlot(bool a)
    {
        try
        {
            byte[]? bytes = _flash.Read(FileName(a));
            return bytes != null && bytes.Length > 8 && Bytes.IsSealed(bytes) ? bytes : null;
        }
        catch (Exception)
        {
            // An unreadable slot is a damaged one.
            return null;
        }
    }
}
