using PumpController.Design.Networks;
using PumpController.Design.Numerics;

namespace PumpController.Files.Epanet;

// Nodes, links and the sections that add to them.
internal sealed partial class InpReader
{
    // Far beyond even the dummy pipes that models use. Past these the arithmetic overflows.
    private const double WidestBoreM = 1e6;
    private const double LeastHazenWilliams = 1e-9;

    private readonly HashSet<string> _madeCurves = [];

    private void ReadNodes()
    {
        foreach (InpRow row in file.Rows("JUNCTIONS"))
        {
            _nodes.Add(row, row.Fits(2, 4, "ID ELEVATION [DEMAND] [PATTERN]")
                ? new JunctionNode(row[0], row.Number(1, "the elevation") * Units.LengthM) { Demands = row.Count > 2 ? [Demand(row, 2, "")] : [] }
                : new JunctionNode(row[0], 0));
        }

        foreach ((string section, InpRow row) in file.Tagged("RESERVOIRS", "TANKS"))
        {
            // Files from EPANET 1 list reservoirs among the tanks, with only a head.
            _nodes.Add(row, section == "TANKS" && row.Count is not (2 or 3) ? ReadTank(row) : ReadReservoir(row));
            if (section == "TANKS" && row.Count is 2 or 3)
            {
                row.Note(
                    $"tank '{InpRow.Shorten(row[0])}' has no levels, so it is a reservoir, as in EPANET",
                    "give its levels and diameter, or move it to [RESERVOIRS]");
            }
        }
    }

    private ReservoirNode ReadReservoir(InpRow row) => row.Fits(2, 3, "ID HEAD [PATTERN]")
        ? new ReservoirNode(row[0], row.Number(1, "the head") * Units.LengthM) { HeadPattern = _patterns.Optional(row, 2) }
        : new ReservoirNode(row[0], 0);

    private NodeDemand Demand(InpRow row, int word, string category) =>
        new(row.Number(word, "the demand") * Units.FlowM3PerS, _patterns.Optional(row, word + 1) ?? _defaultPattern, category);

    private NetworkNode ReadTank(InpRow row)
    {
        if (!row.Fits(6, 9, "ID ELEVATION LEVEL MIN_LEVEL MAX_LEVEL DIAMETER [MIN_VOLUME] [CURVE] [OVERFLOW]"))
        {
            return new TankNode(row[0], 0, 0, 0, 1, 1);
        }

        double Length(int word, string what) => row.Number(word, what, word == 1 ? Allowed.Any : Allowed.NotNegative) * Units.LengthM;
        var tank = new TankNode(
            row[0], Length(1, "the elevation"), Length(2, "the level"), Length(3, "the lowest level"), Length(4, "the highest level"),
            Length(5, "the diameter"))
        {
            MinVolumeM3 = row.Number(6, "the least volume", Allowed.NotNegative, 0) * Units.VolumeM3,
            VolumeCurve = Curve(row, 7, Units.LengthM, Units.VolumeM3),
            CanOverflow = row.Count > 8 && row.Choice(8, "an answer to whether it can overflow", InpWords.NoYes) == 1,
        };
        if (tank.DiameterM > 0)
        {
            return tank;
        }

        row.Note($"tank '{tank.Id}' has no diameter, so its level stays fixed, as in EPANET", "give it a diameter above zero, even if it has a volume curve");
        return new ReservoirNode(tank.Id, tank.ElevationM + tank.LevelM);
    }

    private void ReadLinks()
    {
        foreach ((string section, InpRow row) in file.Tagged("PIPES", "PUMPS", "VALVES"))
        {
            string End(int word) => (row.Count > 2 ? _nodes.Required(row, word)?.Id : null) ?? row[word];
            (string from, string to) = (End(1), End(2));
            _links.Add(row, section == "PIPES" ? ReadPipe(row, from, to) : section == "PUMPS" ? ReadPump(row, from, to) : ReadValve(row, from, to));
        }
    }

    private PipeLink ReadPipe(InpRow row, string from, string to)
    {
        if (!row.Fits(6, 8, "ID NODE1 NODE2 LENGTH DIAMETER ROUGHNESS [MINOR_LOSS] [STATUS]"))
        {
            return new PipeLink(row[0], from, to, 1, 1, 1);
        }

        int statusWord = row.Count == 7 && char.IsLetter(row[6].FirstOrDefault()) ? 6 : 7;
        string status = statusWord < row.Count ? row.Keyword(statusWord, "a pipe's status", "OPEN", "CLOSED", "CV") : "";
        double roughness = row.Number(5, "the roughness", _options.Friction == HeadLossFormula.DarcyWeisbach ? Allowed.NotNegative : Allowed.Positive);
        var pipe = new PipeLink(
            row[0], from, to, row.Number(3, "the length", Allowed.Positive) * Units.LengthM,
            row.Number(4, "the diameter", Allowed.Positive) * Units.BoreM, roughness * Units.RoughnessOf(_options.Friction))
        {
            MinorLoss = statusWord == 6 ? 0 : row.Number(6, "the minor loss", Allowed.NotNegative, 0),
            Closed = status == "CLOSED",
            HasCheckValve = status == "CV",
        };
        if (!row.HasError && (pipe.BoreM > WidestBoreM || (_options.Friction == HeadLossFormula.HazenWilliams && roughness < LeastHazenWilliams)))
        {
            row.Error($"no loss can be computed for a diameter of {row[4]} and a roughness of {row[5]}", "correct them");
        }
        else if (!HasLikelyRoughness(pipe))
        {
            row.Note(
                $"a roughness of {row[5]} is unlikely under the {InpWords.FrictionLaws[(int)_options.Friction]} law",
                "check it, and HEADLOSS in [OPTIONS]");
        }

        return pipe;
    }

    // Outside these ranges the file was most likely written for another law, or a space in a number has shifted the columns.
    private bool HasLikelyRoughness(PipeLink pipe) => _options.Friction switch
    {
        HeadLossFormula.HazenWilliams => pipe.Roughness is >= 5 and <= 200,
        HeadLossFormula.ChezyManning => pipe.Roughness <= 1,
        _ => pipe.Roughness <= pipe.BoreM / 2,
    };

    private PumpLink ReadPump(InpRow row, string from, string to)
    {
        var pump = new PumpLink(row[0], from, to);
        if (row.IsNumber(3))
        {
            return ReadBareNumbers(row, pump);
        }

        // A keyword at the end with no value is a surplus word.
        int paired = Math.Clamp(row.Count - 1 + row.Count % 2, 5, 11);
        int end = row.Fits(5, paired, "ID NODE1 NODE2 HEAD curve | POWER value [SPEED value] [PATTERN id]") ? row.Count : 0;
        for (int word = 3; word < end; word += 2)
        {
            string key = row.Keyword(word, "a pump's keyword", "HEAD", "POWER", "SPEEd", "PATTern");
            if (key is "HEAD" or "POWER" && (pump.HeadCurve is not null || pump.PowerW > 0))
            {
                row.Note($"pump '{pump.Id}' has more than one curve or power, and only the last counts", "keep the one that is meant");
            }

            if (key == "POWER")
            {
                row.DropUnit(word + 1);
            }

            pump = key switch
            {
                "HEAD" => pump with { HeadCurve = Curve(row, word + 1, Units.FlowM3PerS, Units.LengthM), PowerW = 0 },
                "POWER" => pump with { HeadCurve = null, PowerW = row.Number(word + 1, "the power", Allowed.Positive) * Units.PowerW },
                "SPEED" => pump with { Speed = row.Number(word + 1, "the speed", Allowed.NotNegative) },
                "PATTERN" => pump with { SpeedPattern = _patterns.Optional(row, word + 1) },
                _ => pump,
            };
        }

        if (pump.HeadCurve is { Points.Y: var heads } curve && heads.Zip(heads.Skip(1)).Any(pair => pair.Second >= pair.First))
        {
            row.Error(
                $"the head of curve '{curve.Id}' does not fall all the way as its flow rises",
                "correct the curve, or leave out its level or rising part");
        }

        return pump;
    }

    // EPANET 1 gave a power, a head and its flow, or the shut-off head and two such points. 2.2 still reads these.
    private PumpLink ReadBareNumbers(InpRow row, PumpLink pump)
    {
        const string Form = "ID NODE1 NODE2 POWER | HEAD FLOW | SHUTOFF_HEAD HEAD1 FLOW1 HEAD2 FLOW2";
        if (row.Count == 4)
        {
            return pump with { PowerW = row.Number(3, "the power", Allowed.Positive) * Units.PowerW };
        }

        // A sixth number is the greatest flow, which EPANET does not use.
        if (row.Count != 5 && !row.Fits(8, 9, Form))
        {
            return pump;
        }

        double HeadM(int word) => row.Number(word, "the head", Allowed.NotNegative) * Units.LengthM;
        (double Flow, double Head) Point(int word) =>
            (row.Number(word + 1, "the flow", Allowed.Positive) * Units.FlowM3PerS, HeadM(word));
        (double Flow, double Head)[] points = row.Count == 5 ? [Point(3)] : [(0, HeadM(3)), Point(4), Point(6)];
        if (points is [_, var first, var second] && second.Flow <= first.Flow)
        {
            row.Error("the pump's second flow is not above its first", $"write: {Form}");
            return pump;
        }

        string id = Enumerable.Range(_links.Items.Count + 1, int.MaxValue / 2)
            .Select(number => FormattableString.Invariant($"pump-{number}"))
            .First(name => _curves.IndexOf(name) < 0 && _madeCurves.Add(name));
        row.Note($"pump '{pump.Id}' has its curve on its own line, which EPANET 2.3 refuses", "move it to [CURVES], and write HEAD and its name");
        return pump with { HeadCurve = new NetworkCurve(id, new Polyline(points)) };
    }

    private ValveLink ReadValve(InpRow row, string from, string to)
    {
        int kind = row.Fits(6, row.Is(4, "PCV") ? 8 : 7, "ID NODE1 NODE2 DIAMETER TYPE SETTING [MINOR_LOSS] [CURVE of a PCV]")
            ? row.Choice(4, "a type of valve", InpWords.Valves)
            : -1;
        if (kind < 0)
        {
            return new ValveLink(row[0], from, to, 1, ValveFunction.Throttle, 0);
        }

        var valve = new ValveLink(row[0], from, to, row.Number(3, "the diameter", Allowed.Positive) * Units.BoreM, (ValveFunction)kind, 0)
        {
            MinorLoss = row.Number(6, "the minor loss", Allowed.NotNegative, 0),
        };
        return valve.Function == ValveFunction.General
            ? valve with { Curve = Curve(row, 5, Units.FlowM3PerS, Units.LengthM), Status = LinkStatus.Open }
            : valve with { Setting = row.Number(5, "the setting") * Units.SettingOf(valve), Curve = Curve(row, 7, 1, 1) };
    }

    /// <summary>A junction's rows here replace the demand on its own row.</summary>
    private void ReadDemands()
    {
        foreach (InpRow row in file.Rows("DEMANDS").Where(IsMultiplier))
        {
            _options = _options with { DemandMultiplier = row.Number(1, "the demand multiplier", Allowed.NotNegative) };
        }

        foreach (IGrouping<int, InpRow> rows in file.Rows("DEMANDS").Where(row => !IsMultiplier(row) && row.Fits(2, 3, "JUNCTION DEMAND [PATTERN] [;CATEGORY]"))
            .GroupBy(row => _nodes.Find(row, 0)).Where(rows => rows.Key >= 0))
        {
            _nodes.Change<JunctionNode>(
                rows.First(), 0, "a junction", junction => junction with { Demands = [.. rows.Select(row => Demand(row, 1, row.Comment))] });
        }

        bool IsMultiplier(InpRow row) => row.Is(0, "MULTiply") && _nodes.Named(row[0]) is null;
    }

    private void ReadOutlets()
    {
        foreach (InpRow row in file.Rows("EMITTERS").Where(row => row.Fits(2, 2, "JUNCTION COEFFICIENT")))
        {
            double flow = row.Number(1, "the coefficient", Allowed.NotNegative) * Units.FlowM3PerS / Math.Pow(Units.EmitterPressureM, _options.EmitterExponent);
            _nodes.Change<JunctionNode>(row, 0, "a junction", junction => junction with { EmitterM3PerS = flow });
        }

        // Both are in mm² for each hundred units of length; the second, for each metre of pressure.
        foreach (InpRow row in file.Rows("LEAKAGE").Where(row => row.Fits(3, 3, "PIPE AREA EXPANSION")))
        {
            _links.Change<PipeLink>(row, 0, "a pipe", pipe => pipe with
            {
                LeakAreaM2PerM = row.Number(1, "the leak area", Allowed.NotNegative) * Units.LeakM2PerM,
                LeakGrowthM2PerM2 = row.Number(2, "the leak expansion", Allowed.NotNegative) * Units.LeakM2PerM,
            });
        }
    }

    private void ReadStatuses()
    {
        foreach (InpRow row in file.Rows("STATUS").Where(row => row.Fits(2, 3, "LINK OPEN | CLOSED | setting")))
        {
            bool isRange = row.Count == 3;
            _links.Change<NetworkLink>(row, 0, "a link", link => WithStatus(row, link, ReadAction(row, row.Count - 1, link), isRange), isRange);
        }
    }

    private static NetworkLink WithStatus(InpRow row, NetworkLink link, LinkAction action, bool isRange)
    {
        switch (link)
        {
            case PipeLink { HasCheckValve: false } pipe when char.IsLetter(row[row.Count - 1].FirstOrDefault()) && action.Status != LinkStatus.Active:
                return pipe with { Closed = action.Status == LinkStatus.Closed };
            case PumpLink pump:
                double speed = action.Status == LinkStatus.Active ? action.Setting : (int)action.Status;
                return pump with { Closed = speed == 0, Speed = speed == 0 ? 1 : speed };
            case ValveLink valve when valve.Function != ValveFunction.General || action.Status != LinkStatus.Active:
                return valve with { Status = action.Status, Setting = action.Status == LinkStatus.Active ? action.Setting : valve.Setting };
            case PipeLink { HasCheckValve: true } when !isRange:
                row.Error($"pipe '{link.Id}' has a check valve, which sets its own status", "remove the line");
                break;
            case not null when !isRange:
                row.Note($"link '{link.Id}' takes no setting, so this line has no effect", "write OPEN or CLOSED");
                break;
        }

        return link!;
    }

    private EnergyOptions ReadEnergy()
    {
        var energy = new EnergyOptions();
        foreach (InpRow row in file.Rows("ENERGY")
            .Where(row => row.Fits(3, row.IsNumber(3) ? 4 : 5, "GLOBAL | PUMP id, then PRICE | PATTERN | EFFICIENCY and a value; or DEMAND CHARGE value")))
        {
            int last = row.Count - 1;
            string scope = row.Keyword(0, "a keyword of [ENERGY]", "GLOBal", "PUMP", "DEMANd");
            string[] keys = ["PRICE", "PATTern", "EFFIciency"];

            // EPANET looks for the keyword just before the value, so GLOBAL PUMP EFFICIENCY 75 is read too.
            int word = keys.Any(keyword => row.Is(last - 1, keyword)) && last > 2 ? last - 1 : scope == "PUMP" ? 2 : 1;
            last = word + 1;
            string key = scope is "GLOBAL" or "PUMP" ? row.Keyword(word, "a keyword of [ENERGY]", keys) : scope;
            if (scope == "PUMP")
            {
                _links.Change<PumpLink>(row, 1, "a pump", pump => key switch
                {
                    "PRICE" => pump with { PricePerKWh = row.Number(last, "the price", Allowed.NotNegative) },
                    "PATTERN" => pump with { PricePattern = _patterns.Optional(row, last) },
                    "EFFICIENCY" => pump with { EfficiencyCurve = Curve(row, last, Units.FlowM3PerS, 0.01) },
                    _ => pump,
                });
                continue;
            }

            energy = !row.EndsInOneValue(last) ? energy : key switch
            {
                "PRICE" => energy with { PricePerKWh = row.Number(last, "the price", Allowed.NotNegative) },
                "PATTERN" => energy with { PricePattern = _patterns.Optional(row, last) },
                "EFFICIENCY" => energy with { Efficiency = row.Number(last, "the efficiency", Allowed.Positive) / 100 },
                "DEMAND" => energy with { DemandChargePerKW = row.Number(last, "the demand charge", Allowed.NotNegative) },
                _ => energy,
            };
        }

        return energy;
    }
}
