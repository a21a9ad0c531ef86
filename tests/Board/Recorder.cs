using PumpController.Bench;
using PumpController.Control;
using PumpController.Device.Tests.Replay;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <summary>Runs the firmware against a plant through a <see cref="Player"/>, and keeps the tape that repeats the run.</summary>
internal sealed class Recorder
{
    private const int StateEveryScans = 100;
    private const int PatienceScans = 20_000;

    private readonly Player _player = new();
    private readonly List<byte> _tape = [];
    private readonly StationInputs _sensed = new();
    private readonly int[] _steps = new int[Channel.Count];
    private int _outputs = -1;
    private int _scansAt = -1;

    public Recorder(StationSite site, StationSettings settings)
    {
        Plant = new Plant(site, settings);
        Plant.Loops.NoiseMicroA = 0;
        Plant.HoldLevels();
    }

    public Plant Plant { get; }

    public int Published => _player.Surroundings.Published;

    public StationStatus Status
    {
        get
        {
            var status = new StationStatus();
            _player.Station.Describe(status);
            return status;
        }
    }

    public Recorder Do(params int[] instruction)
    {
        byte[] bytes = [.. instruction.Select(value => (byte)value)];
        _player.Apply(bytes, 0);
        _tape.AddRange(bytes);
        _scansAt = -1;
        return this;
    }

    public Recorder Send(int op, byte[] settings) => Do([op, settings.Length, settings.Length >> 8, .. settings]);

    public Recorder Run(double seconds)
    {
        for (int i = 0; i < seconds / Plant.ScanS; i++)
        {
            Step();
        }

        return this;
    }

    public Recorder Until(string what, Func<StationStatus, bool> condition)
    {
        for (int i = 0; !condition(Status); i++)
        {
            Assert.True(i < PatienceScans, $"The run never came to this: {what}. The first cause is {Status.FirstCause}.");
            Step();
        }

        return this;
    }

    public byte[] Finish()
    {
        DoWord(Op.ExpectState, _player.StateDigest());
        return [.. _tape];
    }

    private void DoWord(int op, int word) => Do(op, word, word >> 8, word >> 16, word >> 24);

    private void Step()
    {
        Plant.Read(_sensed);
        RecordInputs();
        _player.Scan();
        if (_player.OutputsDigest() != _outputs)
        {
            _outputs = _player.OutputsDigest();
            Do(Op.ExpectOutputs, _outputs, _outputs >> 8);
        }

        if (_scansAt < 0 || _tape[_scansAt] == Op.Scans + Op.MostScans)
        {
            _scansAt = _tape.Count;
            _tape.Add(Op.Scans);
        }

        _tape[_scansAt]++;
        if (_player.ScanCount % StateEveryScans == 0)
        {
            DoWord(Op.ExpectState, _player.StateDigest());
        }

        Plant.Advance(_player.Station.Outputs);
    }

    private void RecordInputs()
    {
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            // A loop moves only once it is most of a step out, so that it does not chatter between two.
            double wanted;
            while (Math.Abs(wanted = (double)_sensed.LoopsMicroA[channel] / Op.StepMicroA - _steps[channel]) > 0.75)
            {
                int move = Math.Clamp((int)Math.Round(wanted), -127, 127);
                _steps[channel] += move;
                Do(move == 1 ? [Op.Up + channel] : move == -1 ? [Op.Down + channel] : [Op.Move + channel, move]);
            }
        }

        foreach (int pump in Enumerable.Range(0, Limits.MaxPumps).Where(pump => _sensed.PumpContacts[pump] != _player.Inputs.PumpContacts[pump]))
        {
            Do(Op.PumpContacts + pump, _sensed.PumpContacts[pump]);
        }

        if (_sensed.Contacts != _player.Inputs.Contacts)
        {
            DoWord(Op.Contacts, _sensed.Contacts);
        }
    }
}
