using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

// [OPTIONS] and [TIMES].
internal sealed partial class InpReader
{
    private static readonly string[] OptionWords =
    [
        "UNITs", "HEADLoss", "PRESSURE", "HYDRaulics", "QUALity", "VISCosity", "DIFFusivity", "SPECific",
        "TRIALs", "ACCUracy", "HEADERROR", "FLOWCHANGE", "UNBAlanced", "PATTern",
        "DEMAND", "MINImum", "REQuired", "EMITter", "BACKflow", "TOLERance", "CHECKFREQ", "MAXCHECK",
        "DAMPLIMIT", "HTOL", "QTOL", "RQTOL", "MAP", "VERIfy", "SEGMents",
    ];

    private readonly List<InpRow> _qualityRows = [];

    private void ReadOptions()
    {
        List<(string Key, InpRow Row)> rows =
            [.. file.Rows("OPTIONS").Select(row => (Key: OptionKey(row), Row: row)).Where(item => HasValue(item.Key, item.Row))];
        InpRow? Last(string key) => rows.FindLast(item => item.Key == key).Row;

        _options = _options with { Units = ReadUnits(Last("UNITS"), Last("PRESSURE"), Last("SPECIFIC GRAVITY")) };
        foreach ((string key, InpRow row) in rows)
        {
            ReadOption(key, row, key.Split(' ').Length);
        }

        if (Last("REQUIRED PRESSURE") is null)
        {
            _options = _options with { RequiredPressureM = _options.MinimumPressureM + 0.1 * Units.PressureM };
        }

        string patternId = Last("PATTERN")?[1] ?? "1";
        _defaultPattern = _patterns.Named(patternId);
        if (_defaultPattern is null && patternId != "1" && _patterns.Items.Count > 0)
        {
            Last("PATTERN")!.Note($"there is no pattern '{InpRow.Shorten(patternId)}', so demands without a pattern of their own stay constant",
                "correct the name if they should vary");
        }
    }

    private NetworkUnits ReadUnits(InpRow? flowRow, InpRow? pressureRow, InpRow? gravityRow)
    {
        if (flowRow is null)
        {
            file.Note(file.Rows("OPTIONS").FirstOrDefault()?.Line ?? 1, "no units are given, so the file is read in gallons a minute, feet and inches",
                "add UNITS LPS or UNITS GPM to [OPTIONS]");
        }

        FlowUnit flow = flowRow is null ? FlowUnit.Gpm
            : flowRow[1].Equals("SI", StringComparison.OrdinalIgnoreCase) ? FlowUnit.Lps
            : (FlowUnit)Math.Max(0, flowRow.Choice(1, "a unit of flow", InpWords.FlowUnits));
        PressureUnit pressure = pressureRow is not null ? (PressureUnit)Math.Max(0, pressureRow.Choice(1, "a unit of pressure", InpWords.PressureUnits))
            : flow >= FlowUnit.Lps ? PressureUnit.Meters
            : PressureUnit.Psi;
        return new NetworkUnits(flow, pressure, gravityRow?.Number(2, "the specific gravity", Allowed.Positive) ?? 1);
    }

    // An option without a value keeps its default. Editors write some that way, and those pass without a note unless a value hides behind a ';'.
    private static bool HasValue(string key, InpRow row)
    {
        bool hasValue = row.Count > key.Split(' ').Length;
        if (!hasValue && !row.HasError && (key is not ("PATTERN" or "MAP" or "VERIFY" or "HYDRAULICS") || row.Comment != ""))
        {
            row.Note($"{key} has no value, so it keeps its default", $"give one, or remove the line. {InpRow.PartBySpaces}");
        }

        return hasValue;
    }

    private static string OptionKey(InpRow row)
    {
        if (row.Is(0, "PRECision") && row.Count < 3 || row.Count == 1 && !OptionWords.Any(word => row.Is(0, word)) && row.Comment == "")
        {
            row.Note($"'{InpRow.Shorten(row[0])}' is not an option that has any effect", "remove the line");
            return "MAP";
        }

        string first = row.Keyword(0, "an option", OptionWords);
        if (first == "SPECIFIC" && row.Is(1, "VISCosity"))
        {
            row.Note("SPECIFIC VISCOSITY is read as the specific gravity, as in EPANET", "write VISCOSITY or SPECIFIC GRAVITY, whichever is meant");
            return "SPECIFIC GRAVITY";
        }

        string[] seconds = first switch
        {
            "PRESSURE" when row.Is(1, "EXPonent") => ["EXPonent"],
            "SPECIFIC" => ["GRAVity"],
            "DEMAND" => ["MULTiplier", "MODEL"],
            "MINIMUM" or "REQUIRED" => ["PRESsure"],
            "EMITTER" => ["EXPonent", "BACKflow"],
            "BACKFLOW" => ["ALLOWed"],
            _ => [],
        };

        // Before a number, EPANET does not look at the second word.
        if (seconds.Length > 0 && first != "BACKFLOW" && row.IsNumber(2) && !row.IsNumber(1) && !seconds.Any(second => row.Is(1, second)))
        {
            string usual = $"{first} {seconds[0].ToUpperInvariant()}";
            row.Note($"this is read as {usual}, as in EPANET", $"write {usual}");
            return usual;
        }

        return seconds.Length == 0 || row.Count == 1 ? first : $"{first} {row.Keyword(1, $"a word that follows {first}", seconds)}";
    }

    private void ReadOption(string key, InpRow row, int word)
    {
        if (key is not ("QUALITY" or "UNBALANCED" or "HYDRAULICS" or "MAP" or "VERIFY" or "") && !row.Fits(word + 1, word + 1, $"{key} value"))
        {
            return;
        }

        double Positive() => row.Number(word, key, Allowed.Positive);
        double NotNegative() => row.Number(word, key, Allowed.NotNegative);
        int Count(double value) => (int)Math.Min(value, 100_000);
        int? ExtraTrials() =>
            row.Choice(1, "STOP or CONTINUE", "STOP", "CONTinue") == 1 ? Count(row.Number(2, "the extra trials", Allowed.NotNegative, 0)) : null;

        // A value that small is the property itself, and a larger one is relative to water or to chlorine.
        double Diffusion(double value, double absoluteBelow, double standard) => value * (value > absoluteBelow ? standard : Units.LengthM * Units.LengthM);
        _options = key switch
        {
            "HEADLOSS" => _options with { Friction = (HeadLossFormula)Math.Max(0, row.Choice(1, "a friction law", InpWords.FrictionLaws)) },
            "VISCOSITY" => _options with { ViscosityM2PerS = Diffusion(Positive(), 1e-3, new HydraulicOptions().ViscosityM2PerS) },
            "TRIALS" => _options with { Trials = Count(Positive()) },
            "ACCURACY" => _options with { Accuracy = Math.Clamp(Positive(), 1e-5, 0.1) },
            "HEADERROR" => _options with { HeadErrorM = NotNegative() * Units.LengthM },
            "FLOWCHANGE" => _options with { FlowChangeM3PerS = NotNegative() * Units.FlowM3PerS },
            "UNBALANCED" => _options with { ExtraTrials = ExtraTrials() },
            "DEMAND MULTIPLIER" => _options with { DemandMultiplier = NotNegative() },
            "DEMAND MODEL" => _options with { PressureDriven = row.Choice(2, "a demand model", "DDA", "PDA") == 1 },
            "MINIMUM PRESSURE" => _options with { MinimumPressureM = NotNegative() * Units.PressureM },
            "REQUIRED PRESSURE" => _options with { RequiredPressureM = NotNegative() * Units.PressureM },
            "PRESSURE EXPONENT" => _options with { PressureExponent = NotNegative() },
            "EMITTER EXPONENT" => _options with { EmitterExponent = Positive() },
            "BACKFLOW ALLOWED" or "EMITTER BACKFLOW" => _options with { EmitterBackflow = row.Choice(2, "YES or NO", InpWords.NoYes) == 1 },
            "CHECKFREQ" => _options with { CheckFrequency = Count(Positive()) },
            "MAXCHECK" => _options with { MaxCheck = Count(NotNegative()) },
            "DAMPLIMIT" => _options with { DampLimit = Math.Max(0, row.Number(word, key)) },
            "HTOL" => _options with { HeadToleranceM = Positive() * NetworkUnits.FootM },
            "QTOL" => _options with { FlowToleranceM3PerS = Positive() * NetworkUnits.CubicFootM3 },
            "RQTOL" => _options with { MinGradientSPerM2 = Positive() * NetworkUnits.FootM / NetworkUnits.CubicFootM3 },
            _ => _options,
        };
        _quality = key switch
        {
            "DIFFUSIVITY" => _quality with { DiffusivityM2PerS = Diffusion(NotNegative(), 1e-4, new QualityOptions().DiffusivityM2PerS) },
            "TOLERANCE" => _quality with { Tolerance = NotNegative() },
            _ => _quality,
        };
        if (key == "QUALITY")
        {
            _qualityRows.Add(row);
        }
        else if (key == "HYDRAULICS" && row.Is(1, "USE"))
        {
            row.Note("saved hydraulics are not read; they are solved afresh", "remove the line");
        }
    }

    private NetworkTimes ReadTimes()
    {
        var times = new NetworkTimes();
        foreach (InpRow row in file.Rows("TIMES"))
        {
            string key = row.Keyword(
                0, "a keyword of [TIMES]", "DURAtion", "HYDRaulic", "QUALity", "RULE", "PATTern", "REPOrt", "STARt", "STATistic", "MINImum");
            if (key == "STATISTIC" && !row.Is(1, "NO"))
            {
                row.Note("results are given at every report time, not as one statistic", "remove the line");
            }

            if (key is "STATISTIC" or "MINIMUM" or "")
            {
                continue;
            }

            key += key is "PATTERN" or "REPORT" ? " " + row.Keyword(1, $"a word that follows {key}", "TIMEstep", "STARt") : "";
            int first = Array.FindIndex(row.Words, word => word is not ("=" or ":") && !char.IsLetter(word.FirstOrDefault()));
            long seconds = (long)(row.Seconds(first < 0 ? row.Count - 1 : first, row.Count) + 0.5);
            times = key switch
            {
                "DURATION" => times with { DurationS = seconds },
                "HYDRAULIC" => times with { HydraulicStepS = seconds > 0 ? seconds : 3600 },
                "QUALITY" => times with { QualityStepS = seconds },
                "RULE" => times with { RuleStepS = seconds },
                "PATTERN TIMESTEP" => times with { PatternStepS = seconds > 0 ? seconds : 3600 },
                "PATTERN START" => times with { PatternStartS = seconds },
                "REPORT TIMESTEP" => times with { ReportStepS = seconds },
                "REPORT START" => times with { ReportStartS = seconds },
                "START" => times with { StartClockS = seconds % 86_400 },
                _ => times,
            };
        }

        return times.ReportStepS > 0 ? times : times with { ReportStepS = times.PatternStepS };
    }
}
