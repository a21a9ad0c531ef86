using System.Runtime.CompilerServices;
using PumpController.Server;

// Programs built against release 0.2.0 look for this type in this assembly.
[assembly: TypeForwardedTo(typeof(HostException))]
