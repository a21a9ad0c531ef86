using PumpController.Bench.Wording;

namespace PumpController.Server.Performance;

/// <summary>Why a defect cannot be judged.</summary>
internal enum Blindness
{
    NoFlowMeter,
    NoDeliveryPressure,
    NoMainPressure,
    NoSuctionSensor,
    Branched,
    OtherMainsAtFarTank,
    OutflowUnknown,
    NoFarLevel,
    FloatValve,
    NoRestYet,
    TooLittlePumping,
    NoWholeDay,
    WithinInstrumentError,
    NotZeroed,
    NeverApart,
}

internal static class BlindnessWords
{
    public static Phrase InWords(this Blindness why) => why switch
    {
        Blindness.NoFlowMeter => new("the station has no flow meter.", "la station n’a pas de débitmètre."),
        Blindness.NoDeliveryPressure => new("no transducer gives the pumps’ pressure.", "aucun capteur ne donne la pression des pompes."),
        Blindness.NoMainPressure => new("the main has no transducer.", "la conduite n’a pas de capteur de pression."),
        Blindness.NoSuctionSensor => new(
            "the suction lacks a transducer or a level probe.", "il manque à l’aspiration un capteur de pression ou une sonde de niveau."),
        Blindness.Branched => new(
            "the main has a branch or an offtake, whose flow is not metered.", "la conduite a une branche ou un piquage, dont le débit n’est pas mesuré."),
        Blindness.OtherMainsAtFarTank => new(
            "other water enters or leaves the far tank unmetered.", "d’autres débits, non mesurés, entrent au réservoir d’arrivée ou en sortent."),
        Blindness.OutflowUnknown => new(
            "the system file states no outflow for the far tank.", "le fichier du système n’indique pas le débit sortant du réservoir d’arrivée."),
        Blindness.NoFarLevel => new("no probe gives the far tank’s level.", "aucune sonde ne donne le niveau du réservoir d’arrivée."),
        Blindness.FloatValve => new(
            "a closing float valve looks the same, and no probe has shown the far tank low enough to leave it wide open.",
            "un robinet à flotteur qui se ferme a le même effet, et aucune sonde n’a montré le réservoir d’arrivée assez bas pour le laisser grand ouvert."),
        Blindness.NoRestYet => new(
            "with no probe in the far tank, it shows only in pumping that closely follows a rest, and there has been too little.",
            "sans sonde au réservoir d’arrivée, il ne se voit que dans un pompage qui suit de près un repos, et il y en a eu trop peu."),
        Blindness.TooLittlePumping => new(
            "there has been too little steady pumping with sound sensors.", "il y a eu trop peu de pompage stable avec des capteurs en état."),
        Blindness.NoWholeDay => new(
            "it takes a whole day in which every flow is known, and the far tank is neither empty nor overflowing.",
            "il faut un jour entier où tous les débits sont connus, sans que le réservoir d’arrivée soit vide ni ne déborde."),
        Blindness.WithinInstrumentError => new("it could lie within the instruments’ error.", "l’écart peut tenir dans l’erreur des instruments."),
        Blindness.NotZeroed => new(
            "it could lie within the transducer’s error. The next rest of all the pumps will zero that.",
            "l’écart peut tenir dans l’erreur du capteur. Le prochain repos de toutes les pompes en fera le zéro."),
        _ => new(
            "pumps that run together show only their mean. Run each alone for a quarter of an hour.",
            "des pompes qui tournent ensemble ne montrent que leur moyenne. Faites tourner chacune seule un quart d’heure."),
    };
}
