using System;

namespace PumpController.Protocol.Sparkplug;

/// <summary>
/// HMAC-SHA256 (RFC 2104, FIPS 180-4) under one key, for a runtime that has no cryptography. The key's two blocks are
/// hashed once, and a message allocates nothing. Use it from one thread.
/// </summary>
public sealed class HmacSha256
{
    public const int MacBytes = 32;

    /// <summary>The text whose MAC names a key.</summary>
    public const string KeyIdText = "key id";

    private const int BlockBytes = 64;
    private const int BlockWords = 16;
    private const int StateWords = 8;
    private const int Rounds = 64;
    private const int LengthBytes = 8;

    // The fractions of the square roots of the first 8 primes, and of the cube roots of the first 64.
    private static readonly uint[] Initial =
    {
        0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19,
    };

    private static readonly uint[] RoundConstants =
    {
        0x428A2F98, 0x71374491, 0xB5C0FBCF, 0xE9B5DBA5, 0x3956C25B, 0x59F111F1, 0x923F82A4, 0xAB1C5ED5,
        0xD807AA98, 0x12835B01, 0x243185BE, 0x550C7DC3, 0x72BE5D74, 0x80DEB1FE, 0x9BDC06A7, 0xC19BF174,
        0xE49B69C1, 0xEFBE4786, 0x0FC19DC6, 0x240CA1CC, 0x2DE92C6F, 0x4A7484AA, 0x5CB0A9DC, 0x76F988DA,
        0x983E5152, 0xA831C66D, 0xB00327C8, 0xBF597FC7, 0xC6E00BF3, 0xD5A79147, 0x06CA6351, 0x14292967,
        0x27B70A85, 0x2E1B2138, 0x4D2C6DFC, 0x53380D13, 0x650A7354, 0x766A0ABB, 0x81C2C92E, 0x92722C85,
        0xA2BFE8A1, 0xA81A664B, 0xC24B8B70, 0xC76C51A3, 0xD192E819, 0xD6990624, 0xF40E3585, 0x106AA070,
        0x19A4C116, 0x1E376C08, 0x2748774C, 0x34B0BCB5, 0x391C0CB3, 0x4ED8AA4A, 0x5B9CCA4F, 0x682E6FF3,
        0x748F82EE, 0x78A5636F, 0x84C87814, 0x8CC70208, 0x90BEFFFA, 0xA4506CEB, 0xBEF9A3F7, 0xC67178F2,
    };

    private readonly uint[] _inner = new uint[StateWords];
    private readonly uint[] _outer = new uint[StateWords];
    private readonly uint[] _state = new uint[StateWords];
    private readonly uint[] _words = new uint[Rounds];
    private readonly byte[] _tail = new byte[2 * BlockBytes];
    private readonly byte[] _mac = new byte[MacBytes];

    public HmacSha256(byte[] key)
    {
        byte[] block = new byte[BlockBytes];
        if (key.Length > BlockBytes)
        {
            Hash(Initial, 0, key, key.Length, block);
        }
        else
        {
            Array.Copy(key, block, key.Length);
        }

        Prepare(block, 0x36, _inner);
        Prepare(block, 0x5C, _outer);
        Compute(Ascii.BytesOf(KeyIdText), KeyIdText.Length, _mac);
        KeyId = Bytes.GetInt(_mac, 0);
    }

    /// <summary>Names the key without giving it away: the first four bytes of <see cref="KeyIdText"/>'s MAC.</summary>
    public int KeyId { get; }

    /// <summary>Writes the MAC of the message's first bytes.</summary>
    public void Compute(byte[] message, int length, byte[] mac)
    {
        Hash(_inner, BlockBytes, message, length, mac);
        Hash(_outer, BlockBytes, mac, MacBytes, mac);
    }

    /// <summary>Whether the payload ends in the MAC of all its other bytes.</summary>
    public bool HasSigned(byte[] payload)
    {
        int length = payload.Length - MacBytes;
        if (length < 0)
        {
            return false;
        }

        // Every byte is compared, so that the time taken does not tell how many were right.
        Compute(payload, length, _mac);
        int difference = 0;
        for (int i = 0; i < MacBytes; i++)
        {
            difference |= _mac[i] ^ payload[length + i];
        }

        return difference == 0;
    }

    private void Prepare(byte[] keyBlock, int pad, uint[] into)
    {
        for (int i = 0; i < BlockBytes; i++)
        {
            _tail[i] = (byte)(keyBlock[i] ^ pad);
        }

        Array.Copy(Initial, _state, StateWords);
        Compress(_tail, 0);
        Array.Copy(_state, into, StateWords);
    }

    private void Hash(uint[] from, int bytesHashed, byte[] message, int length, byte[] digest)
    {
        Array.Copy(from, _state, StateWords);
        int at = 0;
        for (; at + BlockBytes <= length; at += BlockBytes)
        {
            Compress(message, at);
        }

        int left = length - at;
        int tailBytes = left < BlockBytes - LengthBytes ? BlockBytes : 2 * BlockBytes;
        Array.Clear(_tail, 0, _tail.Length);
        if (left > 0)
        {
            Array.Copy(message, at, _tail, 0, left);
        }

        _tail[left] = 0x80;
        PutWord(_tail, tailBytes - 4, (uint)(8 * (bytesHashed + length)));
        for (at = 0; at < tailBytes; at += BlockBytes)
        {
            Compress(_tail, at);
        }

        for (int i = 0; i < StateWords; i++)
        {
            PutWord(digest, 4 * i, _state[i]);
        }
    }

    private static void PutWord(byte[] bytes, int at, uint word)
    {
        bytes[at] = (byte)(word >> 24);
        bytes[at + 1] = (byte)(word >> 16);
        bytes[at + 2] = (byte)(word >> 8);
        bytes[at + 3] = (byte)word;
    }

    // The letters are the standard's. Rotations are written out, since a call costs the interpreter far more.
    private void Compress(byte[] bytes, int at)
    {
        uint[] w = _words;
        uint[] k = RoundConstants;
        for (int i = 0; i < BlockWords; i++, at += 4)
        {
            w[i] = (uint)(bytes[at] << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3]);
        }

        for (int i = BlockWords; i < Rounds; i++)
        {
            uint x = w[i - 15];
            uint y = w[i - 2];
            w[i] = w[i - 16] + w[i - 7]
                + ((x >> 7 | x << 25) ^ (x >> 18 | x << 14) ^ x >> 3)
                + ((y >> 17 | y << 15) ^ (y >> 19 | y << 13) ^ y >> 10);
        }

        uint[] state = _state;
        uint a = state[0], b = state[1], c = state[2], d = state[3];
        uint e = state[4], f = state[5], g = state[6], h = state[7];
        for (int i = 0; i < Rounds; i++)
        {
            uint t = h + k[i] + w[i] + (g ^ e & (f ^ g))
                + ((e >> 6 | e << 26) ^ (e >> 11 | e << 21) ^ (e >> 25 | e << 7));
            h = g;
            g = f;
            f = e;
            e = d + t;
            t += (a & b | c & (a | b)) + ((a >> 2 | a << 30) ^ (a >> 13 | a << 19) ^ (a >> 22 | a << 10));
            d = c;
            c = b;
            b = a;
            a = t;
        }

        state[0] += a;
        state[1] += b;
        state[2] += c;
        state[3] += d;
        state[4] += e;
        state[5] += f;
        state[6] += g;
        state[7] += h;
    }
}
