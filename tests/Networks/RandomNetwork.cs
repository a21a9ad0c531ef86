using System.Text;
using PumpController.Design.Networks;

namespace PumpController.Networks.Tests;

/// <summary>Writes an .inp file from a seed: a looped town with pumps, tanks, valves of every type, controls, rules and water quality, in any units.</summary>
internal sealed class RandomNetwork
{
    private readonly Random _random;
    private readonly NetworkUnits _units;
    private readonly int _law, _junctions;
    private readonly OrderedDictionary<string, StringBuilder> _sections = [];
    private int _pipes;

    private RandomNetwork(int seed)
    {
        _random = new Random(seed);
        _units = new NetworkUnits((FlowUnit)(seed % 11), (PressureUnit)_random.Next(5), Chance(0.3) ? 1.05 : 1);
        (_law, _junctions) = (seed % 3, _random.Next(6, 40));
        foreach (string name in "JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES".Split(' '))
        {
            _sections[name] = new StringBuilder();
        }
    }

    public static string Text(int seed)
    {
        var network = new RandomNetwork(seed);
        network.AddOptions();
        network.AddTown();
        network.AddSupply();
        network.AddValves();
        network.AddQuality();
        return string.Concat(network._sections.Select(section => $"[{section.Key}]\n{section.Value}\n")) + "[END]\n";
    }

    private bool Chance(double share) => _random.NextDouble() < share;

    private double Between(double low, double high) => low + (high - low) * _random.NextDouble();

    private string Pick(params string[] options) => options[_random.Next(options.Length)];

    private string AnyJunction() => $"J{_random.Next(_junctions)}";

    private double Metres(double low, double high) => Between(low, high) / _units.LengthM;

    private double Litres(double low, double high) => Between(low, high) / 1000 / _units.FlowM3PerS;

    private double Pressure(double low, double high) => Between(low, high) / _units.PressureM;

    private void Add(string section, FormattableString row, double chance = 1)
    {
        _sections.TryAdd(section, new StringBuilder());
        object?[] values = Array.ConvertAll(row.GetArguments(), value => value is double number ? FormattableString.Invariant($"{number:G7}") : value);
        _sections[section].Append(Chance(chance) ? string.Format(null, row.Format, values) + "\n" : "");
    }

    private string Pipe(string from, string to, double boreMm, string status = "Open")
    {
        double roughness = _law == 0 ? Between(90, 140) : _law == 1 ? Between(0.02, 1) / _units.LengthM : Between(0.01, 0.014);
        Add("PIPES", $"P{++_pipes} {from} {to} {Metres(100, 900)} {boreMm / 1000 / _units.BoreM} {roughness} {(Chance(0.3) ? Between(0, 8) : 0)} {status}");
        return $"P{_pipes}";
    }

    private void AddOptions()
    {
        Add("OPTIONS", $"Units {_units.Flow}\nPressure {_units.Pressure}\nSpecific Gravity {_units.SpecificGravity}\nHeadloss {"H-W D-W C-M".Split(' ')[_law]}");
        Add("OPTIONS", $"Viscosity {Between(0.8, 1.4)}\nDemand Multiplier {Between(0.7, 1.3)}\nEmitter Exponent {Between(0.5, 1.1)}\nPattern A", 0.5);
        Add("OPTIONS", $"Demand Model PDA\nMinimum Pressure {Pressure(0, 15)}\nRequired Pressure {Pressure(35, 60)}\nPressure Exponent {Pick("0.5", "0.7")}", 0.3);
        Add("OPTIONS", $"Backflow Allowed NO", 0.3);
        Add("OPTIONS", $"HeadError {Metres(0.001, 0.01)}\nFlowChange {Litres(0.01, 0.1)}", 0.15);
        Add("TIMES", $"Duration {Pick("0", "24", "1 day", "36:00")}\nHydraulic Timestep {Pick("1:00", "30 min", "0:20")}\nPattern Timestep {Pick("1", "2", "1:30")}");
        Add("TIMES", $"Report Timestep {Pick("1", "2", "3")}\nStart ClockTime {Pick("12 am", "6:30 AM", "3 pm")}\nQuality Timestep 0:05");
        Add("TIMES", $"Pattern Start {Pick("2:00", "0:45")}\nRule Timestep 0:07\nReport Start 6", 0.3);
        foreach ((string name, double low, double high) in new[] { ("A", 0.3, 1.7), ("B", 0.0, 2.0), ("Head", 0.98, 1.02), ("Speed", 0.85, 1.1) })
        {
            for (int rows = _random.Next(2, 6); rows > 0; rows--)
            {
                Add("PATTERNS", $"{name} {Between(low, high)} {Between(low, high)} {Between(low, high)}");
            }
        }
    }

    private void AddTown()
    {
        for (int i = 0; i < _junctions; i++)
        {
            Add("JUNCTIONS", $"J{i} {Metres(0, 25)} {Litres(-0.3, 3)} {Pick("", "A", "B")}");
            Add("DEMANDS", $"J{i} {Litres(0, 2)} A\nJ{i} {Litres(0, 1)} ;trade", 0.1);
            Add("EMITTERS", $"J{i} {Litres(0.01, 0.05)}", 0.1);
            if (i > 0)
            {
                Add("LEAKAGE", $"{Pipe($"J{_random.Next(Math.Max(0, i - 5), i)}", $"J{i}", Between(200, 350))} {Between(0, 3)} {Between(0, 0.02)}",
                    _junctions % 4 == 0 ? 0.5 : 0);
            }

            if (i > 2 && Chance(0.4))
            {
                string status = Pick("Open", "Open", "Open", "CV", "Closed"), pipe = Pipe($"J{i}", $"J{_random.Next(i - 1)}", Between(100, 200), status);
                Add("CONTROLS", $"LINK {pipe} CLOSED AT TIME {Between(1, 10)}\nLINK {pipe} OPEN AT CLOCKTIME {Pick("2:10 PM", "11 pm", "4:20")}", status == "CV"
                    ? 0
                    : 0.3);
            }
        }
    }

    private void AddSupply()
    {
        // A standby source behind a check valve keeps every consumer supplied.
        Add("RESERVOIRS", $"Low {Metres(5, 15)} {Pick("", "Head")}\nStandby {Metres(58, 64)}");
        Pipe("Standby", AnyJunction(), 300, "CV");
        for (int t = 0, tanks = _random.Next(1, 3); t < tanks; t++)
        {
            Add("CURVES", $"V{t} 0 0\nV{t} {Metres(2, 4)} {Between(200, 400) / _units.VolumeM3}\nV{t} {Metres(8, 9)} {Between(900, 1500) / _units.VolumeM3}");
            Add("TANKS", $"T{t} {Metres(65, 68)} {Metres(2, 5)} {Metres(0.2, 1)} {Metres(6, 7)} {Metres(10, 20)} {Pick("0", "30")} {Pick("*", "*", $"V{t}")} {Pick("NO", "NO", "YES")}");
            Add("MIXING", $"T{t} {Pick("MIXED", "2COMP 0.3", "FIFO", "LIFO")}");
            Pipe($"T{t}", AnyJunction(), Between(150, 250));
            AddPump($"U{t}", $"T{t}");
        }
    }

    private void AddPump(string id, string tank)
    {
        (double flow, double head, int kind) = (Litres(1, 2) * _junctions, Metres(62, 72), _random.Next(_units.IsMetric ? 3 : 4));
        Add("CURVES", kind == 0 ? (FormattableString)$"{id} {flow} {head}"
            : kind == 1 ? (FormattableString)$"{id} 0 {1.35 * head}\n{id} {flow} {head}\n{id} {1.6 * flow} {0.5 * head}"
            : $"{id} 0 {1.4 * head}\n{id} {0.5 * flow} {1.3 * head}\n{id} {flow} {head}\n{id} {1.8 * flow} {0.3 * head}");
        Add("CURVES", $"E{id} {0.3 * flow} 50\nE{id} {flow} 80\nE{id} {2 * flow} 55");
        string drive = kind == 3 ? FormattableString.Invariant($"POWER {_junctions * Between(0.8, 1.6):G5}") : $"HEAD {id}";
        Add("PUMPS", $"{id} Low {AnyJunction()} {drive} {Pick("", "", "SPEED 0.95", "PATTERN Speed")}");
        Add("STATUS", $"{id} {Pick("Closed", "1.05")}", 0.2);
        Add("ENERGY", $"Pump {id} Efficiency E{id}", 0.5);
        int how = _random.Next(5);
        Add("CONTROLS", $"LINK {id} {Pick("OPEN", "0.97")} IF NODE {tank} BELOW {Metres(1.5, 3)}\nLINK {id} CLOSED IF NODE {tank} ABOVE {Metres(4, 5.9)}",
            how < 2 ? 1 : 0);
        Add("RULES", $"""
            RULE {id}a
            IF TANK {tank} LEVEL >= {Metres(4.5, 5.9)}
            OR TANK {tank} FILLTIME < {Between(0.3, 1)}
            AND PUMP {id} STATUS IS OPEN
            THEN PUMP {id} STATUS IS CLOSED
            PRIORITY {_random.Next(3)}
            RULE {id}b
            IF TANK {tank} LEVEL BELOW {Metres(1.5, 3)}
            OR SYSTEM CLOCKTIME = {Pick("3 AM", "10:30 PM")}
            OR SYSTEM DEMAND > {Litres(2.2, 3) * _junctions}
            THEN PUMP {id} {Pick("STATUS IS OPEN", "SETTING IS 1.02")}
            PRIORITY {_random.Next(3)}
            """, how is 2 or 3 ? 1 : 0);
    }

    /// <summary>Each valve leads to a low district, which also has a thin pipe of its own from the town.</summary>
    private void AddValves()
    {
        Add("CURVES", $"Loss 0 0\nLoss {Litres(4, 6)} {Metres(1, 3)}\nLoss {Litres(20, 30)} {Metres(20, 30)}\nTravel 0 0\nTravel 40 15\nTravel 100 100");
        for (int v = 0, valves = _random.Next(5); v < valves; v++)
        {
            string type = Pick("PRV", "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV");
            double Setting() =>
                type switch { "PRV" => Pressure(45, 75), "PSV" => Pressure(55, 72), "PBV" => Pressure(0.5, 2), "FCV" => Litres(2, 9), _ => Between(10, 90) };
            Add("JUNCTIONS", $"A{v} 0\nB{v} 0\nC{v} {Metres(-30, -20)} {Litres(4, 7)} A");
            Pipe(AnyJunction(), $"A{v}", 150);
            Pipe($"B{v}", $"C{v}", 150);
            Pipe(AnyJunction(), $"C{v}", 100);
            Add("VALVES",
                $"W{v} A{v} B{v} {0.15 / _units.BoreM} {type} {(type == "GPV" ? "Loss" : Setting())} {Between(0.5, 4)} {(type == "PCV" ? Pick("", "Travel") : "")}");
            Add("STATUS", $"W{v} {Pick("Open", "Closed")}", 0.15);
            Add("CONTROLS", $"LINK W{v} {Setting()} AT TIME {_random.Next(1, 12)}:{_random.Next(60)}\nLINK W{v} {Pick("OPEN", "CLOSED")} AT TIME 17",
                type == "GPV" ? 0 : 0.25);
            Add("CONTROLS", $"LINK W{v} OPEN IF NODE C{v} BELOW {Pressure(70, 85)}", 0.15);
            Add("RULES", $"RULE W{v}\nIF SYSTEM TIME > {Between(3, 20)}\nAND JUNCTION C{v} PRESSURE > 1\nTHEN VALVE W{v} SETTING IS {Setting()}\nELSE VALVE W{v} SETTING IS {Setting()}", type == "GPV" ? 0 : 0.2);
        }
    }

    private void AddQuality()
    {
        string kind = Pick("Age", "Trace Low", $"Trace {AnyJunction()}", "Chlorine mg/L", "Chlorine mg/L", "Chlorine mg/L");
        Add("OPTIONS", $"Quality {kind}\nTolerance 0.00001\nDiffusivity {Pick("1", "1", "0", "2")}");
        Add("QUALITY", $"Low {Between(0.5, 1.5)}\nStandby {Between(0.2, 1)}\nT0 {Between(0, 1)}\n{AnyJunction()} 0.4", kind.StartsWith('T') ? 0 : 1);
        Add("SOURCES", $"{AnyJunction()} {Pick("CONCEN 2", "MASS 50", "SETPOINT 1.2", "FLOWPACED 0.3")} {Pick("", "A")}", 0.6);
        Add("SOURCES", $"{Pick("Low CONCEN 2 A", "T0 FLOWPACED 0.2")}", 0.3);
        Add("REACTIONS", $"Order Bulk {Pick("1", "1", "2", "0", "1.5")}\nOrder Tank {Pick("1", "2")}\nGlobal Bulk {Between(-1, 0)}\nBulk P1 -2\nTank T0 -0.3");
        Add("REACTIONS", Chance(0.7) ? (FormattableString)$"Global Wall {-Metres(0, 0.3)}" : $"Order Wall 0\nGlobal Wall {-Between(1, 20)}");
        Add("REACTIONS", $"Limiting Potential 0.1", 0.2);
        Add("REACTIONS", $"Roughness Correlation {(_law == 0 ? -20 : -1)}", 0.2);
    }
}
