using System.Text.Json;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>The fields of the protocol's start request that say which run it is.</summary>
internal static class RunFields
{
    public static void Write(Utf8JsonWriter json, RunSpec spec)
    {
        json.WriteNumber("seed", spec.Seed);
        json.WriteString("rules", spec.Problem);
        json.WriteNumber("budget", spec.Command.Budget);
        json.WritePropertyName("params");
        json.WriteRawValue(spec.Command.ParamsJson);
        json.WriteStartArray("in_arguments");
        foreach (var name in Placeholders.ParamsIn(spec.Command))
            json.WriteStringValue(name);
        json.WriteEndArray();
    }
}
