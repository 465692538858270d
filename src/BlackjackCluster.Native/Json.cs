using System.Buffers;
using System.Text.Json;

namespace BlackjackCluster.Native;

internal static class Json
{
    /// <summary>The UTF-8 of one object, whose members <paramref name="write"/> adds.</summary>
    public static byte[] Object(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }
}
