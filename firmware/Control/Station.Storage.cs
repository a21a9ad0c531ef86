using System;
using PumpController.Control.Operation;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control;

// Everything that touches flash: booting, changing settings, and saving within the wear budget.
public sealed partial class Station
{
    // Counters are saved this often while a pump runs. The journal gets one write for each interval, and may save up a burst.
    private const int CountersEveryMs = 3_600_000;
    private const int JournalIntervalMs = 600_000;
    private const int JournalBurst = 20;

    // With the link up, an event is acknowledged before this, and never written.
    private const int JournalDelayMs = 5000;
    private const int StorageRetryMs = 60_000;
    private const int TrialBoots = 3;
    private const int TrialPatienceMs = 60_000;

    private readonly TwoSlotRecord _settingsRecord;
    private readonly TwoSlotRecord _stateRecord;
    private readonly TwoSlotRecord _journalRecord;
    private byte[]? _pending;
    private long _stateSavedMs;
    private long _savedVolumeMl;
    private int _savedRunS;
    private long _journalCreditSinceMs = -JournalIntervalMs * (JournalBurst / 4);
    private long _retryStorageMs;
    private long _trialWorkableMs;

    // A bit for each pump that has made no pressure during the trial. Where that fault resets itself, it may not stand for long enough.
    private int _trialUnproved;
    private bool _storageFailed;
    private bool _rolledBack;

    // While other settings are on their way to flash, the scan goes on under the old ones, and must start no pump.
    private bool _changing;

    public Reason OfferSettings(byte[] encoded)
    {
        StationSettings? settings = SettingsCodec.Decode(encoded);
        int wrongId = settings == null ? 0 : SettingsCheck.Of(settings).Id;
        lock (_sync)
        {
            Reason refusal = settings == null ? Reason.SettingsCorrupt
                : wrongId != 0 ? Reason.SettingsInvalid
                : _controller != null && OperatorDesk.IsLocal(_controller.Readings.Contacts) ? Reason.LocalControl
                : Reason.None;
            if (refusal != Reason.None)
            {
                _journal.Add(EventKind.SettingsRefused, refusal, -1, wrongId);
            }
            else
            {
                _pending = SettingsCodec.Hash(encoded) == _settingsHash ? null : encoded;
            }

            return refusal;
        }
    }

    /// <summary>Saves what is due, and applies or rolls back settings. Flash is written with the scan left free to run.</summary>
    public void Service()
    {
        byte[]? settings = null;
        byte[]? state = null;
        byte[]? journal = null;
        bool rollBack = false;
        int changes;
        lock (_sync)
        {
            long nowMs = _journal.UptimeMs;
            bool unsaved = _retained.MustSave || _journal.UnsavedSinceMs >= 0 || nowMs - _stateSavedMs >= CountersEveryMs;
            if (!unsaved && _pending == null && _retained.TrialHash == 0 || nowMs < _retryStorageMs)
            {
                return;
            }

            bool atRest = _controller == null || _controller.AtRest();
            bool stroking = _controller != null && _controller.Stroking();
            if (_pending != null && atRest)
            {
                settings = _pending;
                _retained.TrialHash = SettingsCodec.Hash(settings);
                _retained.TrialBoots = 0;
                _retained.Changed();
            }
            else
            {
                rollBack = TrialHasFailed(nowMs) && atRest;
            }

            _changing = settings != null || rollBack;
            changes = _retained.Changes;
            state = _retained.MustSave || !stroking && CountersAreDue(nowMs) ? _retained.Save() : null;
            journal = !stroking && JournalIsDue(nowMs) ? _journal.Save() : null;
        }

        if (state != null || journal != null || rollBack)
        {
            Write(state, changes, journal, settings, rollBack);
        }
    }

    private void Write(byte[]? state, int changes, byte[]? journal, byte[]? settings, bool rollBack)
    {
        try
        {
            // The trial is recorded before the settings, so that no power cut leaves them untried.
            if (state != null)
            {
                _stateRecord.Save(state);
            }

            if (journal != null)
            {
                _journalRecord.Save(journal);
            }

            if (settings != null)
            {
                _settingsRecord.Save(settings);
            }

            byte[]? earlier = rollBack && _settingsRecord.Revert() ? _settingsRecord.Load() : null;
            StationSettings? next = Checked(settings ?? earlier);
            lock (_sync)
            {
                _storageFailed = _changing = false;
                _retained.MustSave &= changes != _retained.Changes;
                _pending = _pending == settings ? null : _pending;
                if (rollBack)
                {
                    EndTrial();
                }

                if (next != null)
                {
                    Adopt(next, (settings ?? earlier)!, earlier != null);
                }
            }
        }
        catch (Exception)
        {
            // The station goes on pumping on what it holds in memory, with an alarm.
            lock (_sync)
            {
                _storageFailed = true;
                _changing = false;
                _journal.UnsavedSinceMs = journal != null ? 0 : _journal.UnsavedSinceMs;
                _retryStorageMs = _journal.UptimeMs + StorageRetryMs;
            }
        }
    }

    private void Boot()
    {
        _retained.Load(_stateRecord.Load());
        _journal.Load(_journalRecord.Load());
        byte[]? encoded = _settingsRecord.Load();
        StationSettings? settings = Checked(encoded);
        _controller = settings == null ? null : Build(settings);
        _settingsHash = _controller == null ? 0 : SettingsCodec.Hash(encoded!);
        _journal.Add(EventKind.Booted, _controller == null ? Reason.NoSettings : Reason.None, -1, _settingsHash);
        if (_retained.TrialHash != 0)
        {
            _retained.TrialBoots++;
            _retained.TrialHash = _retained.TrialHash == _settingsHash ? _settingsHash : 0;
            _retained.Changed();
        }
    }

    private static StationSettings? Checked(byte[]? encoded)
    {
        StationSettings? settings = encoded == null ? null : SettingsCodec.Decode(encoded);
        return settings != null && SettingsCheck.Of(settings).Id == 0 ? settings : null;
    }

    private Controller Build(StationSettings settings)
    {
        int contacts = _controller == null ? 0 : _controller.Readings.Contacts;
        return new Controller(settings, _journal, _recorder, _retained, contacts, _disabledFaults);
    }

    // The new controller is built with the scan held, so that it inherits every latch up to the last scan of the old.
    private void Adopt(StationSettings settings, byte[] encoded, bool rolledBack)
    {
        // What failed under settings that are now withdrawn says nothing about the pumps.
        for (int i = 0; rolledBack && i < Limits.MaxPumps; i++)
        {
            _retained.Pumps[i].Latches.Mask = 0;
            _retained.Pumps[i].Latches.First = Reason.None;
        }

        Controller controller = Build(settings);

        // The alarms of the old controller end with it. Whatever is still wrong is raised again.
        _controller?.Retire();
        _controller = controller;
        _settingsHash = SettingsCodec.Hash(encoded);
        _trialWorkableMs = _journal.UptimeMs;
        _trialUnproved = 0;
        _rolledBack = rolledBack;
        for (int i = 0; i < Limits.MaxPumps; i++)
        {
            Outputs.PumpRelays[i] = Outputs.Speeds[i] = 0;
        }

        _journal.Add(EventKind.SettingsApplied, rolledBack ? Reason.SettingsRolledBack : Reason.None, -1, _settingsHash);
    }

    // New settings are on trial until a pump delivers under them. They fail if the controller keeps resetting, or if they
    // leave it with no pump or no sensor to work with.
    private bool TrialHasFailed(long nowMs)
    {
        if (_retained.TrialHash == 0 || _retained.TrialHash != _settingsHash || _controller == null)
        {
            return false;
        }

        Permits permits = _controller.Permits;
        bool anyFit = permits.Pumps.Length == 0;
        for (int i = 0; i < permits.Pumps.Length; i++)
        {
            ActiveFaults faults = permits.Pumps[i].Faults;
            PumpMotion pump = _controller.Motion.Pumps[i];
            _trialUnproved |= faults.Has(Reason.NoPressure) ? 1 << i : 0;
            bool faulted = (faults.Active & Faults.Pump & ~Faults.Bit(Reason.MotorOverload)) != 0;
            anyFit |= !faulted && (_trialUnproved >> i & 1) == 0;
            if (pump.Step == PumpStep.Running && pump.StepMs > TrialPatienceMs / 2)
            {
                EndTrial();
                return false;
            }
        }

        _trialWorkableMs = anyFit && !permits.Faults.Has(Reason.SuctionUnknown) ? nowMs : _trialWorkableMs;
        if (permits.Pumps.Length == 0 && nowMs > TrialPatienceMs && permits.Faults.Active == 0)
        {
            EndTrial();
        }

        return _retained.TrialBoots >= TrialBoots || nowMs - _trialWorkableMs > TrialPatienceMs;
    }

    private void EndTrial()
    {
        _retained.TrialHash = _retained.TrialBoots = 0;
        _retained.Changed();
    }

    private bool CountersAreDue(long nowMs)
    {
        if (nowMs - _stateSavedMs < CountersEveryMs)
        {
            return false;
        }

        int runS = 0;
        foreach (RetainedPump pump in _retained.Pumps)
        {
            runS = unchecked(runS + pump.RunS);
        }

        bool changed = runS != _savedRunS || _retained.VolumeMl != _savedVolumeMl;
        _stateSavedMs = nowMs;
        _savedRunS = runS;
        _savedVolumeMl = _retained.VolumeMl;
        return changed;
    }

    private bool JournalIsDue(long nowMs)
    {
        if (_journal.UnsavedSinceMs < 0 || nowMs - _journal.UnsavedSinceMs < JournalDelayMs || nowMs - _journalCreditSinceMs < JournalIntervalMs)
        {
            return false;
        }

        long fullSinceMs = nowMs - (long)JournalIntervalMs * JournalBurst;
        _journalCreditSinceMs = (_journalCreditSinceMs > fullSinceMs ? _journalCreditSinceMs : fullSinceMs) + JournalIntervalMs;
        return true;
    }

    private bool SettingsArePending() =>
        _changing || _pending != null && !_storageFailed || _retained.TrialBoots >= TrialBoots;

    private long TakeOwnAlarms()
    {
        long alarms = (_storageFailed ? Faults.Bit(Reason.StorageFailed) : 0)
            | (_rolledBack ? Faults.Bit(Reason.SettingsRolledBack) : 0);
        _rolledBack = false;
        return alarms;
    }
}
