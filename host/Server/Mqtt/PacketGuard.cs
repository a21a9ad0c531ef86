using System.Buffers;
using System.IO.Pipelines;

namespace PumpController.Server.Mqtt;

/// <summary>
/// Ends a connection as soon as a packet declares too great a length, before its body is read, and when it closes in mid-packet.
/// MQTTnet would buffer the first, up to 256 MB, and spin on the second. It consumes whole packets, so each read starts at a header.
/// </summary>
internal sealed class PacketGuard(IDuplexPipe inner, int maxBytes) : PipeReader, IDuplexPipe
{
    public PipeReader Input => this;

    public PipeWriter Output => inner.Output;

    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default) =>
        Check(await inner.Input.ReadAsync(cancellationToken));

    public override bool TryRead(out ReadResult result)
    {
        bool read = inner.Input.TryRead(out result);
        result = read ? Check(result) : result;
        return read;
    }

    public override void AdvanceTo(SequencePosition consumed) => inner.Input.AdvanceTo(consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined) => inner.Input.AdvanceTo(consumed, examined);

    public override void CancelPendingRead() => inner.Input.CancelPendingRead();

    public override void Complete(Exception? exception = null) => inner.Input.Complete(exception);

    private ReadResult Check(ReadResult result)
    {
        var reader = new SequenceReader<byte>(result.Buffer);
        (long length, int shift, bool more) = (0, 0, true);
        for (reader.TryRead(out _); more && shift < 28 && reader.TryRead(out byte next); shift += 7)
        {
            length |= (long)(next & 0x7F) << shift;
            more = next >= 0x80;
        }

        return length > maxBytes || more && shift == 28 || result.IsCompleted && (more || reader.Remaining < length)
            ? throw new IOException("The packet is too long, or was cut short.")
            : result;
    }
}
