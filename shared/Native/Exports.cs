using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using PumpController.Design;
using PumpController.Design.Catalogue;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;

namespace PumpController.Native;

/// <summary>The functions of pumpdesign.h. An exception that reached C would abort its process, so each catches all.</summary>
internal static unsafe class Exports
{
    private const int MessageBytes = 256;
    private const int KeyBytes = 32;
    private const int MostItems = 100_000;

    private enum Status
    {
        Ok,
        BadInput,
        NoRoom,
        Internal,
    }

    [UnmanagedCallersOnly(EntryPoint = "pc_interface_version")]
    public static int InterfaceVersion() => 1;

    [UnmanagedCallersOnly(EntryPoint = "pc_head_loss")]
    public static int HeadLoss(Pipe* pipe, double flowM3PerS, double temperatureC, double* lossM, byte* message) => Guard(message, () =>
    {
        Given(pipe != null && lossM != null);
        *lossM = Require.Finite(pipe->Carrying(temperatureC).HeadLossM(flowM3PerS), "the head loss");
        return (Status.Ok, "");
    });

    [UnmanagedCallersOnly(EntryPoint = "pc_pump_duty")]
    public static int Duty(DutyPoint* curve, int points, int pumps, double staticHeadM, Pipe* pipe, double temperatureC, DutyPoint* duty, byte* message) =>
        Guard(message, () =>
    {
        Given(pipe != null && duty != null);
        var pump = new PumpCurve(Items(curve, points).Select(point => new PumpPoint(point.FlowM3PerS, point.HeadM)));
        Reach main = pipe->Carrying(temperatureC);
        *duty = PumpDuty.Find(flow => pump.HeadM(flow), flow => main.HeadNeededM(flow, staticHeadM), pumps);
        return (Status.Ok, duty->FlowM3PerS > pumps * pump.MaxFlowM3PerS ? "The flow is beyond the last point of the curve." : "");
    });

    [UnmanagedCallersOnly(EntryPoint = "pc_npsh_available")]
    public static int Npsh(double altitudeM, double temperatureC, double waterAboveM, double suctionLossM, double* npshM, byte* message) => Guard(message, () =>
    {
        Given(npshM != null);
        var water = new Water(temperatureC);
        *npshM = Require.Finite(Suction.NpshAvailableM(water.HeadM(Physics.AtmosphericPressurePa(altitudeM)), waterAboveM, suctionLossM,
            water.HeadM(water.VapourPressurePa)), "the NPSH");
        return (Status.Ok, "");
    });

    [UnmanagedCallersOnly(EntryPoint = "pc_calc")]
    public static int Calc(byte* method, Value* inputs, int inputCount, Value* results, int capacity, int* count, byte* message) => Guard(message, () =>
    {
        Given(method != null && count != null);
        Calculation calculation = Methods.Named(Marshal.PtrToStringUTF8((nint)method)!)
            .Run(Items(inputs, inputCount).Select(input => (Read(input.Key), input.Number)));
        (string Key, double Number)[] found = [.. calculation.Results.SelectMany(result => result.Values.Select(value => (result.Key, value)))];
        *count = found.Length;
        if (found.Length > (results is null ? 0 : capacity))
        {
            return (Status.NoRoom, $"there are {found.Length} results");
        }

        for (int i = 0; i < found.Length; i++)
        {
            Write(found[i].Key, results[i].Key, KeyBytes);
            results[i].Number = found[i].Number;
        }

        return (Status.Ok, string.Join(' ', calculation.Warnings));
    });

    [UnmanagedCallersOnly(EntryPoint = "pc_method_name")]
    public static int MethodName(int index, byte* name, int capacity, byte* message) => Guard(message, () =>
    {
        Given(name != null);
        string found = Methods.All[(int)Require.InRange(index, 0, Methods.All.Count - 1)].Name;
        if (found.Length >= capacity)
        {
            return (Status.NoRoom, $"the name needs {found.Length + 1} bytes");
        }

        Write(found, name, capacity);
        return (Status.Ok, "");
    });

    private static int Guard(byte* message, Func<(Status, string)> work)
    {
        Status status;
        string text;
        try
        {
            (status, text) = work();
        }
        catch (Exception failure)
        {
            (status, text) = (failure is DesignException ? Status.BadInput : Status.Internal, failure.Message);
        }

        if (message is not null)
        {
            Write(text, message, MessageBytes);
        }

        return (int)status;
    }

    private static void Given(bool present) => Require.That(present, "a pointer that is needed is NULL");

    private static T[] Items<T>(T* first, int count)
        where T : unmanaged
    {
        Require.That(count is >= 0 and <= MostItems && (count == 0 || first is not null), $"an array must be given, with 0 to {MostItems} items");
        return new ReadOnlySpan<T>(first, count).ToArray();
    }

    // A key that fills its array has no terminator.
    private static string Read(byte* key)
    {
        var bytes = new ReadOnlySpan<byte>(key, KeyBytes);
        return Encoding.UTF8.GetString(bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes);
    }

    // Text that does not fit is cut between characters.
    private static void Write(string text, byte* buffer, int capacity)
    {
        Utf8.FromUtf16(text, new Span<byte>(buffer, capacity - 1), out _, out int written);
        buffer[written] = 0;
    }

    internal readonly record struct Pipe(double BoreM, double LengthM, double RoughnessM, double Fittings)
    {
        public Reach Carrying(double temperatureC) =>
            new Reach(BoreM, LengthM, new DarcyLaw(RoughnessM, new Water(temperatureC).ViscosityM2PerS)).WithFittings(Fittings);
    }

    internal struct Value
    {
        public fixed byte Key[KeyBytes];
        public double Number;
    }
}
