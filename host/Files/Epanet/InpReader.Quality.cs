using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

// Water quality: what is followed, where it starts, its sources, mixing and reactions.
internal sealed partial class InpReader
{
    // In these sections EPANET passes over a line that is too short.
    private static bool Says(InpRow row, int leastWords)
    {
        if (row.Count < leastWords)
        {
            row.Note("the line has no value, so it has no effect", $"give one, or remove the line. {InpRow.PartBySpaces}");
        }

        return row.Count >= leastWords;
    }

    private void ReadQuality()
    {
        foreach (InpRow row in _qualityRows)
        {
            _quality = row.Is(1, "NONE") ? _quality with { Kind = QualityKind.None }
                : row.Is(1, "AGE") ? _quality with { Kind = QualityKind.Age }
                : !row.Is(1, "TRACE") ? _quality with { Kind = QualityKind.Chemical, Chemical = row[1], Unit = row.Count > 2 ? row[2] : _quality.Unit }
                : _nodes.Required(row, 2) is { } traced ? _quality with { Kind = QualityKind.Trace, TraceNode = traced.Id } : _quality;
        }

        foreach (InpRow row in file.Rows("QUALITY").Where(row => Says(row, 2) && row.Fits(2, 3, "NODE QUALITY")))
        {
            double quality = row.Number(row.Count - 1, "the initial quality", Allowed.NotNegative);
            _nodes.Change<NetworkNode>(row, 0, "a node", node => node with { InitialQuality = quality }, isRange: row.Count == 3);
        }

        foreach (InpRow row in file.Rows("SOURCES").Where(row => row.Fits(2, 4, "NODE TYPE STRENGTH [PATTERN]")))
        {
            int word = char.IsLetter(row[1].FirstOrDefault()) ? 2 : 1;
            var kind = (SourceKind)(word == 1 ? 0 : Math.Max(0, row.Choice(1, "a type of source", InpWords.Sources)));
            var source = new QualitySource(
                kind, row.Number(word, "the strength", Allowed.Any, 0) / (kind == SourceKind.Mass ? 60 : 1), _patterns.Optional(row, word + 1));
            _nodes.Change<NetworkNode>(row, 0, "a node", node => node with { Source = source });
        }

        foreach (InpRow row in file.Rows("MIXING").Where(row => Says(row, 2) && row.Fits(2, 3, "TANK MODEL [FRACTION]")))
        {
            var mixing = (TankMixing)Math.Max(0, row.Choice(1, "a mixing model", InpWords.Mixing));
            double fraction = mixing == TankMixing.TwoCompartments ? row.Number(2, "the fraction", Allowed.NotNegative, 1) : 1;
            if (fraction > 1)
            {
                row.Note("the inlet compartment is larger than the tank, so it is taken for the whole tank", "give a fraction from 0 to 1");
                fraction = 1;
            }

            _nodes.Change<TankNode>(row, 0, "a tank", tank => tank with { Mixing = mixing, MixingFraction = fraction > 0 ? fraction : 1 });
        }
    }

    private void ReadReactions()
    {
        (double bulk, double wall, double correlation) = (0, 0, 0);
        List<(string Key, double Value, InpRow Row)> own = [];
        foreach (InpRow row in file.Rows("REACTIONS")
            .Where(row => Says(row, 3) && row.Fits(3, 4, "ORDER | GLOBAL | BULK | WALL | TANK, what it applies to, and a value")))
        {
            string key = row.Keyword(0, "a keyword of [REACTIONS]", "ORDER", "GLOBal", "BULK", "WALL", "TANK", "LIMITing", "ROUGhness");
            key += key is "ORDER" or "GLOBAL"
                ? " " + row.Keyword(1, $"a word that follows {key}", key == "ORDER" ? ["BULK", "WALL", "TANK"] : ["BULK", "WALL"])
                : "";
            double value = key is "BULK" or "WALL" or "TANK" || row.EndsInOneValue(2) ? row.Number(row.Count - 1, "the value") : 0;
            (bulk, wall, correlation) = (key == "GLOBAL BULK" ? value : bulk, key == "GLOBAL WALL" ? value : wall, key == "ROUGHNESS" ? value : correlation);
            own.Add((key, value, row));
            _quality = key switch
            {
                "ORDER BULK" => _quality with { BulkOrder = value },
                "ORDER TANK" => _quality with { TankOrder = value },
                "ORDER WALL" => _quality with { WallOrder = (int)value },
                "LIMITING" => _quality with { LimitingConcentration = value },
                _ => _quality,
            };
            if (key == "ORDER WALL" && value is not (0 or 1))
            {
                row.Error("a wall reaction is of order 0 or 1", "write one of those");
            }
        }

        double wallUnit = Units.WallRateOf(_quality.WallOrder);
        for (int k = 0; k < _links.Items.Count && (bulk, wall, correlation) != (0, 0, 0); k++)
        {
            if (_links.Items[k] is PipeLink pipe)
            {
                _links.Items[k] = pipe with { BulkRatePerS = bulk / DayS, WallRate = (correlation == 0 ? wall : correlation * WallFactor(pipe)) * wallUnit };
            }
        }

        for (int i = 0; i < _nodes.Items.Count; i++)
        {
            _nodes.Items[i] = _nodes.Items[i] is TankNode tank ? tank with { BulkRatePerS = bulk / DayS } : _nodes.Items[i];
        }

        foreach ((string key, double value, InpRow row) in own)
        {
            if (key == "TANK" && (row.Count == 4 || _nodes.Knows(row, 1)))
            {
                _nodes.Change<TankNode>(row, 1, "a tank", tank => tank with { BulkRatePerS = value / DayS }, isRange: row.Count == 4);
            }
            else if (key is "BULK" or "WALL" && (row.Count == 4 || _links.Knows(row, 1)))
            {
                _links.Change<PipeLink>(row, 1, "a pipe", pipe =>
                    key == "BULK" ? pipe with { BulkRatePerS = value / DayS } : pipe with { WallRate = value * wallUnit }, isRange: row.Count == 4);
            }
        }
    }

    /// <summary>How a wall's reaction follows its roughness. EPANET divides roughness by bore as the file writes them, whatever their units.</summary>
    private double WallFactor(PipeLink pipe) => _options.Friction switch
    {
        HeadLossFormula.HazenWilliams => 1 / pipe.Roughness,
        HeadLossFormula.ChezyManning => pipe.Roughness,
        _ => 1 / Math.Max(1e-6, Math.Abs(Math.Log(pipe.Roughness / Units.RoughnessOf(_options.Friction) / (pipe.BoreM / Units.BoreM)))),
    };
}
