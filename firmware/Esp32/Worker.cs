using System;
using System.Threading;

namespace PumpController.Esp32;

/// <summary>One turn of a thread's work. It returns how long to sleep, in ms.</summary>
internal delegate int Turn();

/// <summary>Threads that never end. The runtime would let one die in silence, with the outputs as they were.</summary>
internal static class Worker
{
    private const int AfterFailureMs = 200;

    public static void Start(string name, ThreadPriority priority, Turn turn) => new Thread(() => Repeat(name, turn)) { Priority = priority }.Start();

    private static void Repeat(string name, Turn turn)
    {
        Exception? failure = null;
        while (true)
        {
            try
            {
                // This is inside the try block, since the failure may have been a want of memory.
                if (failure != null)
                {
                    Thread.Sleep(AfterFailureMs);
                    Exception reported = failure;
                    failure = null;
                    Console.WriteLine(name + " failed: " + reported.GetType().Name);
                }

                Thread.Sleep(turn());
            }
            catch (Exception caught)
            {
                failure = caught;
            }
        }
    }
}
