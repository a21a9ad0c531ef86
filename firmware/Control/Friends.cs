using System.Runtime.CompilerServices;

// It is in source, since the nanoFramework builds generate no attributes. The names are those of that build and of .NET's.
[assembly: InternalsVisibleTo("PumpController.Drivers")]
[assembly: InternalsVisibleTo("PumpController.Drivers.Nano")]
[assembly: InternalsVisibleTo("PumpController.Esp32")]
[assembly: InternalsVisibleTo("PumpController.Board.Tests")]
