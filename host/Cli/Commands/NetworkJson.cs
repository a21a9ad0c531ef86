using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using PumpController.Design.Networks;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

/// <summary>Prints a network's results as JSON, one element at a time, since a week of a town is a hundred megabytes of it.</summary>
internal sealed class NetworkJson(TextWriter output, NetworkResult result)
{
    private static readonly string[] Statuses = ["closed", "open", "active"];

    private readonly ArrayBufferWriter<byte> _buffer = new();

    public void Write(double solveMs, IReadOnlyList<InputError> notes, CancellationToken cancellation)
    {
        Network network = result.Network;
        string? qualityKey = network.Quality.Kind switch
        {
            QualityKind.None => null,
            QualityKind.Age => "age_h",
            QualityKind.Trace => "trace_percent",
            _ => network.Quality.Unit.StartsWith("mg", StringComparison.OrdinalIgnoreCase) ? "concentration_mgl" : "concentration_ugl",
        };
        using var json = new Utf8JsonWriter(_buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        WriteSummary(json, solveMs, notes);
        Series(json, "times_s", state => state.TimeS);
        json.WriteStartObject("nodes");
        foreach ((int i, NetworkNode node) in network.Nodes.Index())
        {
            json.WriteStartObject(node.Id);
            Series(json, "head_m", state => state.HeadM[i]);
            Series(json, "pressure_m", state => state.HeadM[i] - node.ElevationM);
            Series(json, "demand_m3s", state => state.OutflowM3PerS[i]);
            Series(json, qualityKey, state => state.NodeQuality[i]);
            EndObject(json, cancellation);
        }

        json.WriteEndObject();
        json.WriteStartObject("links");
        foreach ((int k, NetworkLink link) in network.Links.Index())
        {
            json.WriteStartObject(link.Id);
            Series(json, "flow_m3s", state => state.FlowM3PerS[k]);
            Series(json, qualityKey, state => state.LinkQuality[k]);
            if (link is not PipeLink || result.States.Any(state => state.Status[k] != LinkStatus.Open))
            {
                json.WritePropertyName("status");
                JsonSerializer.Serialize(json, result.States.Select(state => Statuses[(int)state.Status[k]]));
            }

            EndObject(json, cancellation);
        }

        json.WriteEndObject();
        EndObject(json, cancellation);
        output.WriteLine();
    }

    private void WriteSummary(Utf8JsonWriter json, double solveMs, IReadOnlyList<InputError> notes)
    {
        var summary = new
        {
            ok = result.Acceptable,
            completed = result.Completed,
            solve_ms = solveMs,
            steps = result.Steps,
            iterations = result.Iterations,
            notes = notes.Select(note => new { file = note.File, line = note.Line, cause = note.Cause, fix = note.Fix }),
            warnings = result.Warnings.Select(warning => new
            {
                kind = Spelling.SnakeCase(warning.Kind.ToString()),
                element = warning.Element,
                time_s = warning.TimeS,
                last_time_s = warning.LastTimeS,
                failure = warning.IsFailure,
                message = warning.Message,
            }),
            energy = new
            {
                peak_power_w = result.PeakPowerW,
                demand_charge = result.DemandCharge,
                pumps = result.Energy.ToDictionary(pump => pump.Pump, pump => new
                {
                    utilisation = pump.Utilisation,
                    efficiency = pump.MeanEfficiency,
                    energy_kwh = pump.EnergyKWh,
                    volume_m3 = pump.VolumeM3,
                    peak_power_w = pump.PeakPowerW,
                    cost = pump.Cost,
                }),
            },
        };
        foreach (JsonProperty property in JsonSerializer.SerializeToElement(summary).EnumerateObject())
        {
            property.WriteTo(json);
        }
    }

    private void Series(Utf8JsonWriter json, string? key, Func<NetworkState, double> value)
    {
        if (key is null)
        {
            return;
        }

        json.WriteStartArray(key);
        foreach (NetworkState state in result.States)
        {
            // Digits beyond those that are kept would only double the document.
            if (key is "head_m" or "pressure_m" or "times_s")
            {
                json.WriteNumberValue(Math.Round(value(state), 6) + 0.0);
            }
            else
            {
                json.WriteNumberValue((float)Math.Round(value(state), 12) + 0f);
            }
        }

        json.WriteEndArray();
    }

    private void EndObject(Utf8JsonWriter json, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        json.WriteEndObject();
        json.Flush();
        if (_buffer.WrittenCount > 1 << 15 || json.CurrentDepth == 0)
        {
            output.Write(Encoding.UTF8.GetString(_buffer.WrittenSpan));
            _buffer.ResetWrittenCount();
        }
    }
}
