using System.Text;
using System.Text.Json;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>One frame from a learner. What is malformed throws <see cref="InvalidDataException"/>.</summary>
internal sealed record LearnerReply(string Type, JsonElement Fields)
{
    private const int LongestName = 64;
    private const int LongestMessage = 2000;
    private const int LongestQuote = 60;

    /// <summary>The end of an error's message, which is where a traceback says what happened.</summary>
    public string Message
    {
        get
        {
            var message = Field("message", JsonValueKind.String)?.GetString() ?? "It gave no message.";
            return message[Math.Max(0, message.Length - LongestMessage)..];
        }
    }

    public static LearnerReply Parse(ReadOnlyMemory<byte> line)
    {
        try
        {
            using var frame = JsonDocument.Parse(line);
            return new LearnerReply(frame.RootElement.GetProperty("type").GetString() ?? "", frame.RootElement.Clone());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            var start = Encoding.UTF8.GetString(line.Span[..Math.Min(line.Length, LongestQuote)]);
            var shown = string.Concat(start.Select(letter => char.IsControl(letter) ? '?' : letter));
            throw new InvalidDataException($"it sent a line that is not a JSON object with a type: {shown}");
        }
    }

    public long Whole(string name) =>
        Field(name, JsonValueKind.Number) is { } field && field.TryGetInt64(out var value)
            ? value
            : throw new InvalidDataException($"its '{Type}' has no whole number '{name}'");

    /// <summary>The texts of a list, or none if the reply lacks it.</summary>
    public List<string> Texts(string name) =>
        [.. Field(name, JsonValueKind.Array)?.EnumerateArray().Select(item => item.ToString()) ?? []];

    public long? OptionalWhole(string name) => Fields.TryGetProperty(name, out _) ? Whole(name) : null;

    public bool Is(string flag) => Field(flag, JsonValueKind.True) is not null;

    /// <summary>The members of a map as texts, or none if the reply lacks it.</summary>
    public Dictionary<string, string> TextsByName(string name)
    {
        Dictionary<string, string> texts = [];
        foreach (var member in Members(name))
            texts[member.Name] = member.Value.ToString();
        return texts;
    }

    /// <summary>Sorted by name. One that is null is left out.</summary>
    public List<NamedNumber> Metrics()
    {
        var least = Numbers("least");
        var greatest = Numbers("greatest");
        return
        [
            .. Numbers("metrics")
                .Select(metric => new NamedNumber
                {
                    Name = metric.Key,
                    Value = metric.Value,
                    Least = least.GetValueOrDefault(metric.Key, metric.Value),
                    Greatest = greatest.GetValueOrDefault(metric.Key, metric.Value),
                }),
        ];
    }

    /// <summary>The last values of each number. Where the learner lists none, its one value stands for them.</summary>
    public List<RecentValues> Recent()
    {
        var listed = Members("recent")
            .Where(member => member.Value.ValueKind == JsonValueKind.Array)
            .ToLookup(member => member.Name, member => member.Value);
        return
        [
            .. Numbers("metrics")
                .Select(last => new RecentValues
                {
                    Name = last.Key,
                    Values =
                    {
                        listed[last.Key]
                            .SelectMany(list => list.EnumerateArray())
                            .Select(value => NumberOf(last.Key, value))
                            .DefaultIfEmpty(last.Value),
                    },
                }),
        ];
    }

    private SortedDictionary<string, double> Numbers(string name)
    {
        SortedDictionary<string, double> numbers = new(StringComparer.Ordinal);
        foreach (var metric in Members(name))
        {
            if (metric.Name.Length is 0 or > LongestName || metric.Name.Any(char.IsControl))
                throw new InvalidDataException($"a metric's name is not one line of 1 to {LongestName} characters");
            if (metric.Value.ValueKind != JsonValueKind.Null)
                numbers[metric.Name] = NumberOf(metric.Name, metric.Value);
        }

        return numbers;
    }

    private List<JsonProperty> Members(string name) => [.. Field(name, JsonValueKind.Object)?.EnumerateObject() ?? []];

    private static double NumberOf(string name, JsonElement value) =>
        value.ToString() switch
        {
            _ when value.ValueKind == JsonValueKind.Number => value.GetDouble(),
            "nan" => double.NaN,
            "inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            _ => throw new InvalidDataException($"its metric '{name}' is not a number"),
        };

    private JsonElement? Field(string name, JsonValueKind kind) =>
        Fields.TryGetProperty(name, out var field) && field.ValueKind == kind ? field : null;
}
