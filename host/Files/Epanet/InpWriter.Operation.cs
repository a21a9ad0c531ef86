using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

// Controls, rules, energy, reactions, times and options.
internal sealed partial class InpWriter
{
    /// <summary>EPANET cuts a control's time down to whole seconds after rounding errors, so some times must be written a little late, in hours.</summary>
    private static string ControlTime(double timeS)
    {
        string clock = NetworkWarning.Clock((long)timeS);
        return (long)(3600 * InpRow.ParseHours(clock, "")!.Value) == (long)timeS ? clock : Cell(Math.Round(((long)timeS + 0.1) / 3600, 6));
    }

    private void Sentence(string section, params object?[] words) =>
        _text[section].AppendJoin(' ', words.Where(word => word is not null).Select(Cell)).Append('\n');

    private void WriteControls()
    {
        Dictionary<string, NetworkLink> links = _network.Links.ToDictionary(link => link.Id);
        HashSet<string> junctions = [.. _network.Nodes.OfType<JunctionNode>().Select(node => node.Id)];
        object Value(LinkAction action) =>
            action.Status == LinkStatus.Active ? action.Setting / Units.SettingOf(links[action.Link]) : InpWords.Statuses[(int)action.Status];

        foreach (LinkControl control in _network.Controls)
        {
            string trigger = control.Trigger.ToString().ToUpperInvariant();
            string when = control.Trigger >= ControlTrigger.Time
                ? $"AT {trigger} {ControlTime(control.Value)}"
                : $"IF NODE {Node(control.Node!)} {trigger} {Cell(control.Value / (junctions.Contains(control.Node!) ? Units.PressureM : Units.LengthM))}";
            Sentence("CONTROLS", "LINK", Link(control.Action.Link), Value(control.Action), when, control.Enabled ? null : "DISABLED");
        }

        foreach (Rule rule in _network.Rules)
        {
            Sentence("RULES", "RULE", Legal(rule.Id));
            foreach ((int i, Premise premise) in rule.Premises.Index())
            {
                string subject = premise.Element is not { } id ? "SYSTEM" : premise.IsAboutLink ? $"LINK {Link(id)}" : $"NODE {Node(id)}";
                object value = premise.Variable switch
                {
                    RuleVariable.Time or RuleVariable.ClockTime => ControlTime(premise.Value),
                    RuleVariable.FillTime or RuleVariable.DrainTime => premise.Value / 3600,
                    RuleVariable.Status => InpWords.Statuses[(int)premise.Value],
                    _ => premise.Value / Units.PremiseOf(premise.Variable, premise.IsAboutLink ? links[premise.Element!] : null),
                };
                string link = i == 0 ? "IF" : premise.IsAlternative ? "OR" : "AND";
                Sentence("RULES", link, subject, InpWords.Variables[(int)premise.Variable], InpWords.Relations[(int)premise.Relation], value);
            }

            foreach ((string word, LinkAction action) in rule.Then.Select((action, i) => (i == 0 ? "THEN" : "AND", action))
                .Concat(rule.Else.Select((action, i) => (i == 0 ? "ELSE" : "AND", action))))
            {
                Sentence("RULES", word, "LINK", Link(action.Link), action.Status == LinkStatus.Active ? "SETTING" : "STATUS", "IS", Value(action));
            }

            _text["RULES"].Append(rule.Priority == 0 ? "" : $"PRIORITY {Cell(rule.Priority)}\n").Append(rule.Enabled ? "\n" : "DISABLED\n\n");
        }
    }

    private void WriteEnergy()
    {
        EnergyOptions energy = _network.Energy;
        Row("ENERGY", "Global Efficiency", energy.Efficiency * 100);
        Row("ENERGY", "Global Price", energy.PricePerKWh);
        RowIf(energy.PricePattern is not null, "ENERGY", "Global Pattern", Pattern(energy.PricePattern));
        Row("ENERGY", "Demand Charge", energy.DemandChargePerKW);
        foreach (PumpLink pump in _network.Links.OfType<PumpLink>())
        {
            RowIf(pump.EfficiencyCurve is not null, "ENERGY", "Pump", Link(pump.Id), "Efficiency",
                Curve(pump.EfficiencyCurve, "EFFICIENCY", Units.FlowM3PerS, 0.01));
            RowIf(pump.PricePerKWh > 0, "ENERGY", "Pump", Link(pump.Id), "Price", pump.PricePerKWh);
            RowIf(pump.PricePattern is not null, "ENERGY", "Pump", Link(pump.Id), "Pattern", Pattern(pump.PricePattern));
        }
    }

    private void WriteReactions()
    {
        QualityOptions quality = _network.Quality;
        PipeLink[] pipes = [.. _network.Links.OfType<PipeLink>()];
        double Commonest(Func<PipeLink, double> rate) => pipes.CountBy(rate).OrderByDescending(entry => entry.Value).FirstOrDefault().Key;
        (double bulk, double wall) = (Commonest(pipe => pipe.BulkRatePerS), Commonest(pipe => pipe.WallRate));
        double wallUnit = Units.WallRateOf(quality.WallOrder);
        Row("REACTIONS", "Order Bulk", quality.BulkOrder);
        Row("REACTIONS", "Order Tank", quality.TankOrder);
        Row("REACTIONS", "Order Wall", quality.WallOrder);
        Row("REACTIONS", "Global Bulk", bulk * DayS);
        Row("REACTIONS", "Global Wall", wall / wallUnit);
        RowIf(quality.LimitingConcentration != 0, "REACTIONS", "Limiting Potential", quality.LimitingConcentration);
        foreach (PipeLink pipe in pipes)
        {
            RowIf(pipe.BulkRatePerS != bulk, "REACTIONS", "Bulk", Link(pipe.Id), pipe.BulkRatePerS * DayS);
            RowIf(pipe.WallRate != wall, "REACTIONS", "Wall", Link(pipe.Id), pipe.WallRate / wallUnit);
        }

        foreach (TankNode tank in _network.Nodes.OfType<TankNode>().Where(tank => tank.BulkRatePerS != bulk))
        {
            Row("REACTIONS", "Tank", Node(tank.Id), tank.BulkRatePerS * DayS);
        }
    }

    private void WriteTimes()
    {
        NetworkTimes times = _network.Times;
        (string Name, long Seconds)[] rows =
        [
            ("Duration", times.DurationS), ("Hydraulic Timestep", times.HydraulicStepS),
            ("Quality Timestep", times.QualityStepS), ("Rule Timestep", times.RuleStepS),
            ("Pattern Timestep", times.PatternStepS), ("Pattern Start", times.PatternStartS),
            ("Report Timestep", times.ReportStepS), ("Report Start", times.ReportStartS),
            ("Start ClockTime", times.StartClockS),
        ];
        Array.ForEach(rows, row => RowIf(row.Seconds > 0 || row.Name == "Duration", "TIMES", row.Name.PadRight(20), NetworkWarning.Clock(row.Seconds)));
    }

    private void WriteOptions()
    {
        (HydraulicOptions options, QualityOptions quality, HydraulicOptions usual) = (_network.Options, _network.Quality, new HydraulicOptions());
        void Option(string name, object? value, bool wanted = true) => RowIf(wanted, "OPTIONS", name.PadRight(20), value);

        Option("Units", InpWords.FlowUnits[(int)Units.Flow]);
        Option("Pressure", InpWords.PressureUnits[(int)Units.Pressure].ToUpperInvariant(),
            Units.Pressure != (Units.IsMetric ? PressureUnit.Meters : PressureUnit.Psi));
        Option("Headloss", InpWords.FrictionLaws[(int)options.Friction]);
        Option("Specific Gravity", Units.SpecificGravity);
        Option("Viscosity", options.ViscosityM2PerS / usual.ViscosityM2PerS);
        Option("Trials", options.Trials);
        Option("Accuracy", options.Accuracy);
        Option("HeadError", options.HeadErrorM / Units.LengthM, options.HeadErrorM > 0);
        Option("FlowChange", options.FlowChangeM3PerS / Units.FlowM3PerS, options.FlowChangeM3PerS > 0);
        Option("CheckFreq", options.CheckFrequency);
        Option("MaxCheck", options.MaxCheck);
        Option("DampLimit", options.DampLimit);
        Option("HTol", options.HeadToleranceM / NetworkUnits.FootM, options.HeadToleranceM != usual.HeadToleranceM);
        Option("QTol", options.FlowToleranceM3PerS / NetworkUnits.CubicFootM3, options.FlowToleranceM3PerS != usual.FlowToleranceM3PerS);
        Option("RQTol", options.MinGradientSPerM2 * NetworkUnits.CubicFootM3 / NetworkUnits.FootM, options.MinGradientSPerM2 != usual.MinGradientSPerM2);
        Option("Unbalanced", options.ExtraTrials is { } extra ? $"Continue {Cell(extra)}" : "Stop");

        // A pattern named 1 would become that of every demand without one, so those are given a level pattern of their own.
        bool captured = (_taken.Contains(("pattern", "1")) || file.Kept["PATTERNS"].Any(line => line.Split()[0] == "1"))
            && _network.Nodes.OfType<JunctionNode>().Any(node => node.Demands.Any(demand => demand.Pattern is null));
        Option("Pattern", captured ? Pattern(new TimePattern("constant-demand", [1])) : null, captured);
        Option("Demand Multiplier", Math.Max(options.DemandMultiplier, 1e-15));
        Option("Demand Model", "PDA", options.PressureDriven);
        Option("Minimum Pressure", options.MinimumPressureM / Units.PressureM, options.PressureDriven);
        Option("Required Pressure", options.RequiredPressureM / Units.PressureM, options.PressureDriven);
        Option("Pressure Exponent", options.PressureExponent, options.PressureDriven);
        Option("Emitter Exponent", options.EmitterExponent);
        Option("Backflow Allowed", "NO", !options.EmitterBackflow);
        Option("Quality", quality.Kind switch
        {
            QualityKind.Chemical => $"{Legal(quality.Chemical)} {Legal(quality.Unit)}",
            QualityKind.Trace => $"Trace {Node(quality.TraceNode!)}",
            _ => quality.Kind.ToString(),
        });
        Option("Diffusivity", quality.DiffusivityM2PerS / new QualityOptions().DiffusivityM2PerS);
        Option("Tolerance", quality.Tolerance);
    }
}
