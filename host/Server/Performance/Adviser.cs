using PumpController.Bench.Wording;
using PumpController.Reports;

namespace PumpController.Server.Performance;

internal enum Finding
{
    Wear,
    Friction,
    Leak,
    Suction,
    Surge,
}

/// <param name="Pump">Null unless it concerns one pump.</param>
internal sealed record Advice(Finding Finding, string? Pump, string Text);

/// <summary>A defect that could be there unseen, and why.</summary>
internal sealed record BlindSpot(Finding Finding, Blindness Why, IReadOnlyList<string> Pumps, string Text);

/// <summary>Judges an assessment in an operator's words. Each defect is advised on, or named as one that cannot be told, or is not there.</summary>
internal sealed class Adviser
{
    // Each threshold lies above what instruments of class 0.5 can put there, and below the least that is worth a visit.
    private const double LeastGroupWearShare = 0.02;
    private const double FrictionShare = 0.10;
    private const double LeakShare = 0.03;
    private const double LeastLeakShareOfTank = 0.01;
    private const double SurgeShare = 0.25;
    private const double LeastLossM = 0.5;
    private const double LeastSwingM = 2;

    private readonly List<Advice> _advice = [];
    private readonly List<BlindSpot> _blindSpots = [];
    private readonly Assessment _measured;
    private readonly Sight _sight;
    private readonly Language _language;

    public Adviser(Assessment measured, Language language)
    {
        (_measured, _sight, _language) = (measured, measured.Yardstick!.Sight, language);
        JudgeWear();
        JudgeFriction();
        JudgeLeak(tankM3: measured.Yardstick.Site.FarTank?.VolumeM3 ?? 0);
        JudgeSuction();
        JudgeSurge();
    }

    public IReadOnlyList<Advice> Advice => _advice;

    public IReadOnlyList<BlindSpot> BlindSpots => _blindSpots;

    private void JudgeWear()
    {
        foreach (PumpAssessment pump in _measured.Pumps.Where(pump => pump.Condition == Condition.Worn))
        {
            Advise(Finding.Wear, pump.Name,
                $"{pump.Name} makes {100 * pump.HeadLostShare:0} % less head than its curve. Check the flow meter, then plan to inspect its impeller and wear rings.",
                $"{pump.Name} donne {100 * pump.HeadLostShare:0} % de hauteur de moins que sa courbe. Vérifiez le débitmètre, puis prévoyez d’inspecter sa roue et ses bagues d’usure.");
        }

        JudgeGroups();
        foreach ((Condition condition, Blindness why) in new[] { (Condition.Undecided, Blindness.NeverApart), (Condition.Unmeasured, _sight.Wear) })
        {
            if (_measured.Pumps.Where(pump => pump.Condition == condition).Select(pump => pump.Name).ToArray() is [_, ..] names)
            {
                CannotTell(Finding.Wear, why, names);
            }
        }
    }

    // Where no one pump can be blamed, a group that lacks more head than the instruments can explain is still worth a test.
    private void JudgeGroups()
    {
        List<PumpAssessment> In(PumpGroup group) => [.. _measured.Pumps.Where((_, pump) => group.Has(pump))];
        PumpGroup worst = _measured.Groups
            .Where(group => In(group).Exists(pump => pump.Condition == Condition.Undecided) && !In(group).Exists(pump => pump.Condition == Condition.Worn))
            .DefaultIfEmpty().MaxBy(group => group.LostShare);
        if (worst.LostShare >= LeastGroupWearShare && worst.LostShare >= Math.Min(WearFit.WornShare, _measured.Yardstick!.PumpHeadErrorShare))
        {
            string names = string.Join(", ", In(worst).Select(pump => pump.Name));
            double percent = 100 * worst.LostShare;
            Advise(Finding.Wear, null,
                $"{names} together make {percent:0.0} % less head than their curve, and one of them may be worn. Check the flow meter, then run each alone for a quarter of an hour.",
                $"{names} donnent ensemble {percent:0.0} % de hauteur de moins que leur courbe, et l’une d’elles peut être usée. Vérifiez le débitmètre, puis faites tourner chacune seule un quart d’heure.");
        }
    }

    private void JudgeFriction()
    {
        if (_measured.MainLossM is not { } main)
        {
            CannotTell(Finding.Friction, _sight.Friction);
        }
        else if (main.Excess - _measured.MainDoubtM >= Math.Max(FrictionShare * main.Design, LeastLossM))
        {
            Advise(Finding.Friction, null,
                $"The main loses {main.Measured:0.0} m, {100 * main.ExcessShare:0} % more than designed. Check its air valves and line valves; if they are sound, clean it.",
                $"La conduite perd {main.Measured:0.0} m, soit {100 * main.ExcessShare:0} % de plus que prévu. Vérifiez ventouses et vannes ; sinon, elle est à curer.");
        }
        else if (main.Excess + _measured.MainDoubtM >= FrictionShare * main.Design)
        {
            bool restWouldTell = _measured.MainDoubtM > 0 && _sight.Friction != Blindness.NoRestYet;
            CannotTell(Finding.Friction, restWouldTell ? Blindness.NotZeroed : Blindness.WithinInstrumentError);
        }
    }

    private void JudgeLeak(double tankM3)
    {
        if (_measured.BalanceM3 is not { } day)
        {
            CannotTell(Finding.Leak, _sight.Leak);
        }
        else if (day.Measured <= 0)
        {
            CannotTell(Finding.Leak, Blindness.TooLittlePumping);
        }
        else if (day.Excess >= LeakShare * day.Measured && day.Excess < LeastLeakShareOfTank * tankM3)
        {
            CannotTell(Finding.Leak, Blindness.WithinInstrumentError);
        }
        else if (day.Excess >= LeakShare * day.Measured)
        {
            Advise(Finding.Leak, null,
                $"{day.Excess:0} m³ of the last day's pumping ({100 * day.Excess / day.Measured:0} %) is unaccounted for. Look for a leak along the main, unless more is drawn from the far tank than the system file states.",
                $"{day.Excess:0} m³ pompés en un jour ({100 * day.Excess / day.Measured:0} %) manquent au bilan. Cherchez une fuite sur la conduite, sauf si le réservoir d’arrivée débite plus que ne l’indique le fichier du système.");
        }
    }

    private void JudgeSuction()
    {
        if (_measured.SuctionLossM is not { } suction)
        {
            CannotTell(Finding.Suction, _sight.Suction);
        }
        else if (suction.Excess >= LeastLossM)
        {
            Advise(Finding.Suction, null,
                $"The suction loses {suction.Excess:0.0} m more than designed, and the NPSH margin is smaller by as much. Clean the strainer.",
                $"L’aspiration perd {suction.Excess:0.0} m de plus que prévu, et la marge de NPSH diminue d’autant. Nettoyez la crépine.");
        }
    }

    private void JudgeSurge()
    {
        if (_measured.TripSwingM is { ExcessShare: >= SurgeShare, Excess: >= LeastSwingM } trip)
        {
            Advise(Finding.Surge, null,
                $"The last trip swung the head by {trip.Measured:0} m, where {trip.Design:0} m was predicted. Check the surge protection and the check valves before the next one.",
                $"Le dernier déclenchement a fait osciller la charge de {trip.Measured:0} m, pour {trip.Design:0} m prévus. Vérifiez la protection anti-bélier et les clapets sans attendre le suivant.");
        }
    }

    private void Advise(Finding finding, string? pump, FormattableString english, FormattableString french) =>
        _advice.Add(new Advice(finding, pump, _language.Say(english, french)));

    private void CannotTell(Finding finding, Blindness why, params string[] pumps)
    {
        string names = string.Join(", ", pumps);
        Phrase subject = finding switch
        {
            Finding.Wear => new($"Wear of {names}: ", $"Usure de {names}\u00A0: "),
            Finding.Friction => new("Friction in the main: ", "Frottement dans la conduite\u00A0: "),
            Finding.Leak => new("A leak: ", "Une fuite\u00A0: "),
            _ => new("A blocked suction: ", "Une aspiration colmatée\u00A0: "),
        };
        _blindSpots.Add(new BlindSpot(finding, why, pumps, subject.Text(_language) + why.InWords().Text(_language)));
    }
}
