using PumpController.Bench.Wording;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;

namespace PumpController.Server.Commissioning;

/// <summary>
/// Step 7. The NPSH stop and the loss of the host are proved on a running pump. The other faults cannot be caused without harm, so the
/// controller raises each as if it had seen it: that proves what it does about them, as steps 1 and 2 proved what it sees them with.
/// </summary>
internal sealed class ProtectionProofs(Visit visit, Pumping pumping)
{
    private static readonly Phrase Unprotected = new("Do not put the station in service.", "Ne mettez pas la station en service.");

    public void Run()
    {
        int pump = visit.Design.Station!.StartOrder.Intersect(visit.FitPumps).FirstOrDefault(-1);
        if (pump < 0)
        {
            Phrase name = new("Protections", "Protections");
            visit.Once("protections", name,
                () =>
                    throw new TestFailedException(
                        new("They cannot be proved with no pump fit to run.", "Elles ne peuvent être éprouvées sans pompe en état de tourner."), Nothing));
            return;
        }

        Phrase silence = new("Loss of the host, on a running pump", "Perte du serveur, pompe en marche");
        visit.Once("silence", silence, () => Live(pump, silence, Reason.None, () => visit.Wire.Silent = true));

        // The emergency stop and the phase-failure relay were worked for real in step 1.
        static bool IsProvoked(Reason fault) =>
            fault is > Reason.NoSettings and not Reason.NpshLow && (Faults.Bit(fault) & ~Faults.AllAlarms) != 0;
        foreach (Reason fault in Enum.GetValues<Reason>().Where(IsProvoked))
        {
            bool ofPump = (Faults.Bit(fault) & Faults.Pump) != 0;
            bool ofContact =
                fault is Reason.ContactStop or Reason.ContactTrip or Reason.PumpContactStop or Reason.PumpContactTrip;
            bool unused = ofContact && SpareContact.In(visit.Settings).All(contact => contact.Fault != fault)
                || fault == Reason.SupplyPressureLow && !visit.Settings.FromSupply;
            if (!unused && (fault != Reason.ValveStuck || visit.Settings.ValveStrokeMs > 0))
            {
                visit.Once($"fault {(int)fault}", Words.Of(fault), () => Provoke(fault, ofPump ? [.. visit.FitPumps] : [-1]));
            }
        }

        // It comes last, since the station then wants more NPSH than usual before it starts again.
        Phrase npsh = new("NPSH stop, on a running pump", "Arrêt sur NPSH, pompe en marche");
        visit.Once("npsh", npsh, () => Live(pump, npsh, Reason.NpshLow,
            () => visit.Order(CommandKind.TestNpsh, -1, Math.Max(0, visit.Status.NpshMarginMm - visit.Settings.NpshMarginMm * 2 / 3))));
    }

    private void Live(int pump, Phrase name, Reason expected, Action upset)
    {
        // At shut-off the NPSH stands still. But a test there soon ends by itself, which could pass for the host's loss; so that one has a flow if it can.
        int share = expected == Reason.None && !pumping.ByHand(pump)
            && pumping.Risk(pumping.Throttled([pump], 700)) is null ? 700 : 0;
        pumping.PermitShutOff(pump);

        StationWire wire = visit.Wire;
        pumping.Test(() =>
        {
            pumping.Run(pump, share);
            double startS = wire.NowS;
            upset();
            bool stopped = wire.Until(() => visit.Status.Pumps[pump].Mode != PumpMode.RemoteRun, 35);
            bool named = expected == Reason.None || (visit.Status.Faults & Faults.Bit(expected)) != 0;
            double seconds = wire.NowS - startS;
            stopped = stopped && wire.Until(() => visit.AtRest, 800);
            wire.Silent = false;
            wire.Send(CommandKind.TestNpsh);
            visit.Check(stopped && named, name, Say($"{Words.PumpName(pump)} was told to stop after {seconds:0} s, and stopped.",
                $"{Words.PumpName(pump)} a reçu l’ordre d’arrêt après {seconds:0} s et s’est arrêtée."),
                new("The pump was not stopped for that reason.", "La pompe n’a pas été arrêtée pour ce motif."), Unprotected);
        });
    }

    private void Provoke(Reason fault, int[] owners)
    {
        StationWire wire = visit.Wire;
        long bit = Faults.Bit(fault);
        bool latches = (((uint)visit.Settings.StationLatches | (long)visit.Settings.PumpLatches << Faults.FirstPumpBit | Faults.AlwaysLatching) & bit) != 0;
        bool passed = true;
        foreach (int owner in owners)
        {
            bool Raised() => ((owner < 0 ? visit.Status.Faults : visit.Status.Pumps[owner].Faults) & bit) != 0;
            int pump = owner < 0 ? visit.FitPumps.First() : owner;
            visit.ClearFaults();
            pumping.Shut(pump);
            visit.Order(CommandKind.TestFault, owner, (int)fault);
            passed &= wire.Until(Raised, 2) && Faults.Bit(wire.Send(CommandKind.TestRun, pump, 0)) != 0 && (visit.Status.Relays & StationRelay.Healthy) == 0;
            wire.Send(CommandKind.Stop);
            wire.Pass(5);
            passed &= !latches || Raised();
            visit.ClearFaults();

            if (fault == Reason.SuctionLevelLow && visit.Design.Tank.Aquifer is null && !wire.Until(() => !Raised(), 0))
            {
                double restartM = (visit.Settings.SuctionRestartMm + visit.Settings.FireReserveMm) / 1000.0;
                Phrase fill = Say($"Let {visit.Design.Tank.Name} fill to above {restartM:0.00} m. Has it?",
                    $"Laissez {visit.Design.Tank.Name} se remplir au-dessus de {restartM:0.00} m. Est-ce fait ?");
                visit.Ask(new(Topic.Remedy, Expected.YesOrNo, fill) { Reason = fault });
            }

            // A borehole may still be rising to its restart level.
            passed &= wire.Until(() => !Raised(), fault == Reason.SuctionLevelLow ? 1800 : 0);
        }

        visit.Check(passed, Words.Of(fault),
            latches ? new("Raised in the controller, it drops the healthy relay, forbids a start and waits for a reset.",
                "Provoqué dans le contrôleur, il fait retomber le relais de bon fonctionnement, interdit le démarrage et attend un réarmement.")
                : new("Raised in the controller, it drops the healthy relay and forbids a start.",
                    "Provoqué dans le contrôleur, il fait retomber le relais de bon fonctionnement et interdit le démarrage."),
            new("It did not forbid a start, or did not latch and clear as set.",
                "Il n’a pas interdit le démarrage, ou ne s’est pas verrouillé puis effacé comme prévu."), Unprotected);
    }
}
