using PumpController.Design.Networks;

namespace PumpController.Files.Epanet;

// [CONTROLS] and [RULES].
internal sealed partial class InpReader
{
    private const string ControlForm = "LINK id status IF NODE id ABOVE | BELOW value; or LINK id status AT TIME | CLOCKTIME time";

    private static readonly string[] Objects = ["SYSTEM", "NODE", "JUNCtion", "RESERvoir", "TANK", "LINK", "PIPE", "PUMP", "VALVE"];

    private LinkAction ReadAction(InpRow row, int word, NetworkLink link)
    {
        if (char.IsLetter(row[word].FirstOrDefault()))
        {
            // ACTIVE returns a valve to the setting on its own row.
            var status = (LinkStatus)Math.Max(0, row.Choice(word, "a status or a setting", link is ValveLink ? InpWords.Statuses : InpWords.Statuses[..2]));
            return new LinkAction(link.Id, status, status == LinkStatus.Active ? ((ValveLink)link).Setting : 0);
        }

        double setting = row.Number(word, "the setting", link is ValveLink ? Allowed.Any : Allowed.NotNegative);
        return link is PipeLink ? new LinkAction(link.Id, setting == 0 ? LinkStatus.Closed : LinkStatus.Open)
            : new LinkAction(link.Id, LinkStatus.Active, setting * Units.SettingOf(link));
    }

    private LinkControl? ReadControl(InpRow row)
    {
        bool enabled = !row.Is(row.Count - 1, "DISABLED"), timed = row.Is(4, "TIME") || row.Is(4, "CLOCKTIME") || row.Is(3, "AT");
        int extra = enabled ? 0 : 1;
        if (!row.Fits((timed ? 6 : 8) + extra, (timed ? 7 : 8) + extra, ControlForm) || _links.Required(row, 1) is not { } link)
        {
            return null;
        }

        LinkAction action = ReadAction(row, 2, link);
        LinkControl? control = null;
        if (timed)
        {
            ControlTrigger trigger = row.Choice(4, "TIME or CLOCKTIME", "TIME", "CLOCKTIME") == 1 ? ControlTrigger.ClockTime : ControlTrigger.Time;
            control = new LinkControl(action, trigger, Math.Floor(row.Seconds(5, row.Count - extra)), null, enabled);
        }
        else if (_nodes.Required(row, 5) is { } node)
        {
            ControlTrigger trigger = row.Choice(6, "ABOVE or BELOW", "BELOW", "ABOVE") == 1 ? ControlTrigger.Above : ControlTrigger.Below;
            control = new LinkControl(
                action, trigger, row.Number(7, "the level or pressure") * (node is JunctionNode ? Units.PressureM : Units.LengthM), node.Id, enabled);
            if (node is ReservoirNode)
            {
                row.Note(
                    $"the level of reservoir '{node.Id}' is measured from its stated head; EPANET would apply this control always",
                    "write a rule on its HEAD");
            }
        }

        return Placed(control, row);
    }

    private T? Placed<T>(T? item, InpRow row)
        where T : class
    {
        if (item is not null)
        {
            _rowOf[item] = row;
        }

        return item;
    }

    private List<Rule> ReadRules()
    {
        List<List<InpRow>> groups = [];
        foreach (InpRow row in file.Rows("RULES"))
        {
            if (groups.Count == 0 || row.Is(0, "RULE"))
            {
                groups.Add([]);
            }

            groups[^1].Add(row);
        }

        return [.. groups.Select(ReadRule).Where(rule => rule.Then.Count > 0)];
    }

    private Rule ReadRule(List<InpRow> rows)
    {
        (List<Premise?> premises, List<LinkAction?> then, List<LinkAction?> otherwise) = ([], [], []);
        (string part, double priority, bool enabled) = ("", 0, true);
        foreach (InpRow row in rows)
        {
            string key = row.Keyword(0, "a keyword of a rule", "RULE", "IF", "AND", "OR", "THEN", "ELSE", "PRIOrity", "DISABLED");
            if ((key, part) is not (("", _) or ("RULE", "") or ("IF", "RULE") or ("OR" or "THEN", "IF") or ("AND", "IF" or "THEN" or "ELSE") or ("ELSE", "THEN")
                or ("PRIORITY" or "DISABLED", "THEN" or "ELSE" or "PRIORITY" or "DISABLED")))
            {
                row.Error($"{key} is out of place", "write a rule as RULE id, IF, any AND or OR, THEN, any AND, then perhaps ELSE and PRIORITY");
            }

            part = key is "AND" or "OR" or "" ? part : key;
            switch (row.HasError ? "" : part)
            {
                case "IF":
                    premises.Add(Placed(ReadPremise(row, key == "OR"), row));
                    break;
                case "THEN" or "ELSE":
                    bool sound = row.Fits(6, 6, $"{key} LINK id STATUS | SETTING IS value");
                    if (sound && !row.Is(3, "STATUS") && !row.Is(3, "SETTING"))
                    {
                        row.Note($"'{InpRow.Shorten(row[3])}' is read as STATUS or SETTING, as in EPANET", "write one of those");
                    }

                    (part == "THEN" ? then : otherwise).Add(sound && _links.Required(row, 2) is { } link ? Placed(ReadRuleAction(row, link), row) : null);
                    break;
                case "PRIORITY":
                    priority = row.EndsInOneValue(1) ? row.Number(1, "the priority") : 0;
                    break;
                case "DISABLED":
                    enabled = false;
                    break;
            }
        }

        if (then.Count == 0 && !rows.Exists(row => row.HasError))
        {
            rows[0].Note("the rule has no action, so it has no effect", "add a line that starts with THEN");
        }

        return new Rule(string.Join(' ', rows[0].Words.Skip(1)), [.. premises.OfType<Premise>()],
            [.. then.OfType<LinkAction>()], [.. otherwise.OfType<LinkAction>()], priority, enabled);
    }

    private LinkAction ReadRuleAction(InpRow row, NetworkLink link)
    {
        if (row.Is(5, "ACTIVE"))
        {
            row.Note("this returns the valve to the setting on its own row; EPANET would do nothing", "write SETTING IS and the value");
        }

        return ReadAction(row, 5, link);
    }

    private Premise? ReadPremise(InpRow row, bool isAlternative)
    {
        int subject = row.Fits(5, 6, "IF object id attribute relation value") ? row.Choice(1, "an object of a rule", Objects) : -1;
        if (subject < 0)
        {
            return null;
        }

        (bool isSystem, bool isLink) = (subject == 0, subject >= Array.IndexOf(Objects, "LINK"));
        string[] attributes = isSystem ? ["DEMAND", "TIME", "CLOCKTIME"] : isLink
            ? ["FLOW", "STATUS", "SETTING"]
            : ["DEMAND", "HEAD", "GRADE", "LEVEL", "PRESSURE", "FILLTIME", "DRAINTIME"];
        int word = isSystem ? 2 : 3;
        NetworkLink? link = isLink ? _links.Required(row, 2) : null;
        string? element = isSystem ? null : isLink ? link?.Id : _nodes.Required(row, 2)?.Id;
        var variable = (RuleVariable)Array.IndexOf(InpWords.Variables, row.Keyword(word, $"an attribute of a {row[1]}", attributes).Replace("GRADE", "HEAD"));
        int sign = Array.IndexOf(InpWords.Relations, row[word + 1]);
        if (row[word + 1] is "=>" or "=<")
        {
            row.Note($"'{row[word + 1]}' is read as =, as in EPANET", "write >= or <=");
            sign = (int)Relation.Equal;
        }

        Relation relation = sign >= 0 ? (Relation)sign : row.Keyword(word + 1, "a relation", "IS", "NOT", "BELOW", "ABOVE", "==") switch
        {
            "NOT" => Relation.NotEqual,
            "BELOW" => Relation.Below,
            "ABOVE" => Relation.Above,
            _ => Relation.Equal,
        };
        if (row.HasError
            || (variable is not (RuleVariable.Time or RuleVariable.ClockTime) && !row.Fits(word + 3, word + 3, "IF object id attribute relation value")))
        {
            return null;
        }

        if (variable == RuleVariable.Status && relation > Relation.NotEqual)
        {
            row.Error("a status is neither above nor below another", "use IS or NOT");
        }

        return new Premise(variable, element, relation, variable switch
        {
            RuleVariable.Time or RuleVariable.ClockTime => Math.Floor(row.Seconds(4, row.Count)),
            RuleVariable.FillTime or RuleVariable.DrainTime => row.Seconds(5, 6),
            RuleVariable.Status => row.Choice(5, "a status", InpWords.Statuses),
            _ => row.Number(word + 2, "the value") * Units.PremiseOf(variable, link),
        }, isAlternative);
    }
}
