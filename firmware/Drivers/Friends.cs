using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("PumpController.Esp32")]
[assembly: InternalsVisibleTo("PumpController.Simulation")]
[assembly: InternalsVisibleTo("PumpController.Settings")]
[assembly: InternalsVisibleTo("PumpController.Bench")]
[assembly: InternalsVisibleTo("PumpController.Flashing")]
[assembly: InternalsVisibleTo("PumpController.Rig.Tests")]
[assembly: InternalsVisibleTo("PumpController.Board.Tests")]
[assembly: InternalsVisibleTo("NFUnitTest")]
