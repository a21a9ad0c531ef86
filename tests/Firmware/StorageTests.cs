using PumpController.Control.Journal;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class StorageTests
{
    [Fact]
    public void The_checksum_is_the_standard_CRC_32() => Assert.Equal(unchecked((int)0xCBF43926), Bytes.Crc32("123456789"u8.ToArray(), 9));

    [Fact]
    public void A_write_cut_at_any_byte_leaves_the_old_record_or_the_new()
    {
        for (int earlier = 1; earlier <= 3; earlier++)
        {
            for (int cut = 0; cut <= 12; cut++)
            {
                var flash = new CuttingFlash();
                var record = new TwoSlotRecord(flash, "x");
                for (int i = 1; i <= earlier; i++)
                {
                    record.Save([(byte)i, 0, 0, 0]);
                }

                flash.CutAt = cut;
                record.Save([99, 0, 0, 0]);

                Assert.Equal(cut == 12 ? 99 : earlier, new TwoSlotRecord(flash, "x").Load()![0]);
            }
        }
    }

    [Fact]
    public void Reverting_brings_back_the_record_before_but_never_leaves_none()
    {
        var record = new TwoSlotRecord(new CuttingFlash(), "x");
        record.Save([1]);
        Assert.False(record.Revert());
        record.Save([2]);

        Assert.True(record.Revert());

        Assert.Equal([1], record.Load());
    }

    [Fact]
    public void A_full_journal_drops_its_oldest_counts_them_and_survives_a_reset()
    {
        var journal = new EventJournal(7) { UtcMs = 1_900_000_000_000 };
        for (int i = 1; i <= Limits.JournalCapacity + 44; i++)
        {
            journal.Add(EventKind.FaultRaised, Reason.Burst, i % 7 - 1, -i);
        }

        var after = new EventJournal(8);
        after.Load(journal.Save());

        var oldest = new EventRecord();
        Assert.True(after.Peek(0, oldest));
        Assert.Equal((Limits.JournalCapacity, 44), (after.Count, after.Dropped));
        Assert.Equal((7, 45, 1_900_000_000_000, Reason.Burst, 2, -45), (oldest.BootId, oldest.Sequence, oldest.UtcMs, oldest.Reason, oldest.Pump, oldest.Value));
    }

    [Fact]
    public void Events_go_only_as_far_as_the_one_that_the_host_names()
    {
        var journal = new EventJournal(7);
        Enumerable.Range(0, 5).ToList().ForEach(i => journal.Add(EventKind.Booted, Reason.None, -1, i));

        journal.Acknowledge(6, 3);
        journal.Acknowledge(7, 9);
        Assert.Equal(5, journal.Count);
        journal.Acknowledge(7, 3);
        Assert.Equal(2, journal.Count);
    }

    [Fact]
    public void A_recording_holds_what_came_before_its_trigger_and_marks_late_scans()
    {
        var recorder = new TripRecorder();
        recorder.Span(4000);
        for (int scan = 0; scan < 1000; scan++)
        {
            if (scan == 300)
            {
                recorder.Trigger(new EventJournal(1), Reason.PowerFailed, 2);
            }

            if (recorder.IsDue(scan == 310 ? 300 : Limits.ScanMs))
            {
                recorder.Add(scan, 30, -scan, 70);
            }
        }

        Recording recording = recorder.Peek()!;
        Assert.Equal((200, 300), (recording.MainHeadMm[0], recording.MainHeadMm[recording.TriggerIndex]));
        Assert.Equal([309, Recording.Missing, Recording.Missing, 310], recording.MainHeadMm[109..113]);
        Assert.Equal((Recording.Capacity, -30, -70), (recording.Count, recording.HeadLateMs[0], recording.FlowLateMs[599]));
    }

    private sealed class CuttingFlash : IFlash
    {
        private readonly Dictionary<string, byte[]> _files = [];

        public int CutAt { get; set; } = int.MaxValue;

        public byte[]? Read(string name) => _files.GetValueOrDefault(name);

        public void Write(string name, byte[] bytes) => _files[name] = [.. bytes.Take(CutAt)];
    }
}
