using System.Runtime.CompilerServices;
using PumpController.Bench;
using PumpController.Bench.Flashing;
using PumpController.Bench.Link;
using PumpController.Bench.Wording;

// Programs built against release 0.2.0 look for these types in this assembly.

// host/Stations
[assembly: TypeForwardedTo(typeof(MetricSample))]
[assembly: TypeForwardedTo(typeof(Phrase))]
[assembly: TypeForwardedTo(typeof(StationSession))]
[assembly: TypeForwardedTo(typeof(Words))]

// host/Simulation
[assembly: TypeForwardedTo(typeof(Actuator))]
[assembly: TypeForwardedTo(typeof(BrokerState))]
[assembly: TypeForwardedTo(typeof(CommandFlaw))]
[assembly: TypeForwardedTo(typeof(IBenchController))]
[assembly: TypeForwardedTo(typeof(LoopFault))]
[assembly: TypeForwardedTo(typeof(LoopbackLink))]
[assembly: TypeForwardedTo(typeof(MemoryFlash))]
[assembly: TypeForwardedTo(typeof(PipeLimits))]
[assembly: TypeForwardedTo(typeof(Plant))]
[assembly: TypeForwardedTo(typeof(PumpUnit))]
[assembly: TypeForwardedTo(typeof(PumpingHydraulics))]
[assembly: TypeForwardedTo(typeof(Selector))]
[assembly: TypeForwardedTo(typeof(SensorRanges))]
[assembly: TypeForwardedTo(typeof(SimulatedBoard))]
[assembly: TypeForwardedTo(typeof(SimulatedStation))]
[assembly: TypeForwardedTo(typeof(SimulatedTime))]
[assembly: TypeForwardedTo(typeof(StationGenerator))]
[assembly: TypeForwardedTo(typeof(StationSite))]
[assembly: TypeForwardedTo(typeof(Transmitters))]
[assembly: TypeForwardedTo(typeof(ValveTimes))]

// host/Settings
[assembly: TypeForwardedTo(typeof(Envelope))]
[assembly: TypeForwardedTo(typeof(PlanCheck))]
[assembly: TypeForwardedTo(typeof(SettingLine))]
[assembly: TypeForwardedTo(typeof(StationPlan))]
[assembly: TypeForwardedTo(typeof(UnworkableException))]

// host/Flashing
[assembly: TypeForwardedTo(typeof(FlashStep))]
[assembly: TypeForwardedTo(typeof(Flasher))]
[assembly: TypeForwardedTo(typeof(NfConfig))]
[assembly: TypeForwardedTo(typeof(WifiNetwork))]
