using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("PumpController.Esp32")]
[assembly: InternalsVisibleTo("PumpController.Board.Tests")]
[assembly: InternalsVisibleTo("NFUnitTest")]
