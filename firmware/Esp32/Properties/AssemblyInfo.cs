using System.Reflection;
using PumpController.Protocol;

// The flashing tool reads this back from the board.
[assembly: AssemblyVersion(Limits.FirmwareVersion + ".0")]
