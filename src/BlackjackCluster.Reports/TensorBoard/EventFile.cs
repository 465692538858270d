using System.Numerics;
using Google.Protobuf;

namespace BlackjackCluster.Reports.TensorBoard;

/// <summary>The numbers of one curve point, by name.</summary>
internal sealed record Scalars(long Step, IReadOnlyList<(string Name, double Value)> Values);

/// <summary>
/// The bytes of a TensorBoard event file: TensorFlow's <c>Event</c> messages, each framed as a TFRecord. The events
/// carry no time, since bjc stores none. So a curve always has the same bytes, and a longer one only adds to them.
/// </summary>
internal static class EventFile
{
    // The field numbers of Event, Summary and Summary.Value.
    private const int EventStep = 2,
        EventFileVersion = 3,
        EventSummary = 5,
        SummaryValue = 1,
        ValueTag = 1,
        ValueNumber = 2;

    public static byte[] Of(IEnumerable<Scalars> curve)
    {
        using var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        file.WriteRecord(Message(start => start.WriteField(EventFileVersion, "brain.Event:2")));
        foreach (var point in curve.Where(point => point.Values.Count > 0))
            file.WriteRecord(EventOf(point));
        return bytes.ToArray();
    }

    private static byte[] EventOf(Scalars point) =>
        Message(fields =>
        {
            fields.WriteTag(EventStep, WireFormat.WireType.Varint);
            fields.WriteInt64(point.Step);
            fields.WriteField(EventSummary, SummaryOf(point));
        });

    private static byte[] SummaryOf(Scalars point) =>
        Message(fields =>
        {
            foreach (var (name, value) in point.Values)
                fields.WriteField(SummaryValue, ValueOf(name, value));
        });

    private static byte[] ValueOf(string name, double value) =>
        Message(fields =>
        {
            fields.WriteField(ValueTag, name);
            fields.WriteTag(ValueNumber, WireFormat.WireType.Fixed32);

            // NaN has many bit patterns, and a CSV file keeps none of them.
            fields.WriteFloat(double.IsNaN(value) ? float.NaN : (float)value);
        });

    private static byte[] Message(Action<CodedOutputStream> write)
    {
        using var bytes = new MemoryStream();
        using (var fields = new CodedOutputStream(bytes, bufferSize: 64, leaveOpen: true))
            write(fields);
        return bytes.ToArray();
    }

    private static void WriteField(this CodedOutputStream fields, int number, string text)
    {
        fields.WriteTag(number, WireFormat.WireType.LengthDelimited);
        fields.WriteString(text);
    }

    private static void WriteField(this CodedOutputStream fields, int number, byte[] message)
    {
        fields.WriteTag(number, WireFormat.WireType.LengthDelimited);
        fields.WriteBytes(UnsafeByteOperations.UnsafeWrap(message));
    }

    private static void WriteRecord(this BinaryWriter file, byte[] data)
    {
        var length = (ulong)data.Length;
        file.Write(length);
        file.Write(Masked(BitOperations.Crc32C(uint.MaxValue, length)));
        file.Write(data);
        file.Write(Masked(data.Aggregate(uint.MaxValue, BitOperations.Crc32C)));
    }

    /// <summary>Finishes a CRC-32C, and scrambles it as the format requires.</summary>
    private static uint Masked(uint crc) => unchecked(BitOperations.RotateRight(~crc, 15) + 0xa282ead8);
}
