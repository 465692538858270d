using System.Buffers.Text;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Operations;

/// <summary>
/// A command's arguments as they were typed. Each reader throws <see cref="BadInputException"/> with the name and the
/// value.
/// </summary>
internal sealed record CommandArguments(IReadOnlyDictionary<string, string> Values)
{
    public static CommandArguments None { get; } = new(new Dictionary<string, string>());

    public CommandArguments With(string name, string value) =>
        new(new Dictionary<string, string>(Values) { [name] = value });

    public string? Optional(string name) => Values.GetValueOrDefault(name);

    public string Required(string name) =>
        Optional(name) ?? throw new BadInputException($"'{name}' is missing. Give it.");

    public bool Switch(string name) =>
        Optional(name) is { } text
        && (Spelling.Flag(text) ?? throw new BadInputException($"{name} {text}: use true or false."));

    public long? Whole(string name, long least, long most) =>
        Optional(name) is not { } text
            ? null
            : TypedNumber.Within(text, least, most)
                ?? throw new BadInputException($"{name} {text}: use a whole number from {least} to {most}.");

    /// <summary>Items in base64url, with commas between.</summary>
    public List<byte[]> Base64List(string name)
    {
        var items = (Optional(name) ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (!items.All(item => Base64Url.IsValid(item)))
            throw new BadInputException($"'{name}' is not in base64url.");
        return [.. items.Select(item => Base64Url.DecodeFromChars(item))];
    }

    public CommandArguments With(string name, IEnumerable<byte[]> items) =>
        With(name, string.Join(',', items.Select(item => Base64Url.EncodeToString(item))));

    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        try
        {
            return Optional(name) is { } text ? Names.Parse<T>(text) : null;
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{name}: {error.Message}");
        }
    }
}
