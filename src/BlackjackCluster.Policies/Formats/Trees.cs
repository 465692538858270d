using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Words;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace BlackjackCluster.Policies.Formats;

/// <summary>
/// A value of JSON or YAML. Numbers and flags stay as they were typed, and a map keeps repeated keys.
/// </summary>
internal abstract record Tree
{
    public bool IsEmpty => this is Scalar { Text: "" } or List { Items: [] } or Map { Fields: [] };

    /// <summary>The line on which it starts in YAML, or 0 in JSON.</summary>
    public long Line { get; init; }

    /// <summary>The value as one field of a row.</summary>
    public abstract string AsText();

    internal sealed record Scalar(string Text) : Tree
    {
        public override string AsText() => Text;
    }

    internal sealed record List(IReadOnlyList<Tree> Items) : Tree
    {
        public override string AsText() => $"[{string.Join(", ", Items.Select(item => item.AsText()))}]";
    }

    internal sealed record Map(IReadOnlyList<(string Key, Tree Value)> Fields) : Tree
    {
        public override string AsText() =>
            $"{{{string.Join(", ", Fields.Select(field => $"{field.Key}: {field.Value.AsText()}"))}}}";
    }
}

/// <summary>Parses JSON, YAML and printed Python dictionaries within the limits. No tag makes an object.</summary>
internal sealed partial class Trees(string source)
{
    private readonly Dictionary<AnchorName, (Tree Tree, int Values, long Letters)> anchors = [];
    private int values;
    private long letters;
    private long line = 1;

    public static Tree Parse(string text, string source)
    {
        try
        {
            return new Trees(source).FromJson(text);
        }
        catch (Exception notJson) when (notJson is JsonException or InvalidOperationException)
        {
            // YAML also covers what Python calls JSON, with its NaN and Infinity.
            return new Trees(source).FromYaml(text);
        }
    }

    /// <summary>A printed dictionary is YAML once its tuples are quoted and NumPy's wrappers are gone.</summary>
    private static string WithoutPython(string text)
    {
        var printed = PrintedDictionary().Match(text);
        if (!printed.Success)
            return text;
        var plain = PrintedArray().Replace(TypedText.WithoutNumPyTypes(printed.Groups[1].Value), "$1");
        return TupleKey().Replace(plain, "\"$1\":");
    }

    private static string Clean(string? typed) => (typed ?? "").Trim();

    private Tree FromJson(string text)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), options);
        reader.Read();
        var root = Next(ref reader, 0);

        // This throws if anything follows.
        reader.Read();
        return root;
    }

    private Tree Next(ref Utf8JsonReader reader, int depth)
    {
        Count(1, 0, depth);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                List<Tree> items = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(Next(ref reader, depth + 1));
                return new Tree.List(items);
            case JsonTokenType.StartObject:
                List<(string, Tree)> fields = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = Clean(reader.GetString());
                    reader.Read();
                    fields.Add((key, Next(ref reader, depth + 1)));
                }

                return new Tree.Map(fields);
            case JsonTokenType.String or JsonTokenType.Null:
                return new Tree.Scalar(Clean(reader.GetString()));
            default:
                return new Tree.Scalar(Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }

    private Tree FromYaml(string text)
    {
        var parser = new Parser(new StringReader(WithoutPython(text.Replace('\u00A0', ' '))));
        try
        {
            List<Tree> documents = [];
            parser.Consume<Events.StreamStart>();
            while (parser.TryConsume<Events.DocumentStart>(out _))
            {
                documents.Add(Next(parser, 0));
                parser.Consume<Events.DocumentEnd>();
            }

            documents.RemoveAll(document => document.IsEmpty);
            return documents is [var only] ? only : new Tree.List(documents);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var at = error is YamlException { End.Line: > 0 } placed ? placed.End.Line : line;
            throw new BadInputException(
                $"{source}, line {at}: this is neither valid JSON nor YAML. "
                    + $"Check the brackets, quotes and indentation, which takes no tabs. {error.Message}"
            );
        }
    }

    private Tree Next(Parser parser, int depth)
    {
        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchor))
                throw new YamlException(alias.Start, alias.End, "An alias refers to no finished value above it.");
            Count(anchor.Values, anchor.Letters, depth + DepthOf(anchor.Tree));
            return anchor.Tree;
        }

        var start = parser.Consume<Events.NodeEvent>();
        line = start.Start.Line;
        var valuesBefore = values;
        var lettersBefore = letters;
        Count(1, (start as Events.Scalar)?.Value.Length ?? 0, depth);
        Tree tree = start switch
        {
            Events.Scalar scalar => new Tree.Scalar(Clean(scalar.Value)),
            Events.SequenceStart => new Tree.List([.. Until<Events.SequenceEnd>(parser, depth)]),
            _ => new Tree.Map([
                .. Until<Events.MappingEnd>(parser, depth).Chunk(2).Select(pair => (pair[0].AsText(), pair[1])),
            ]),
        };
        tree = tree with { Line = start.Start.Line };
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor] = (tree, values - valuesBefore, letters - lettersBefore);
        return tree;
    }

    private IEnumerable<Tree> Until<TEnd>(Parser parser, int depth)
        where TEnd : Events.ParsingEvent
    {
        while (!parser.TryConsume<TEnd>(out _))
            yield return Next(parser, depth + 1);
    }

    private static int DepthOf(Tree tree) =>
        tree switch
        {
            Tree.List list => 1 + list.Items.Select(DepthOf).DefaultIfEmpty().Max(),
            Tree.Map map => 1 + map.Fields.Select(field => DepthOf(field.Value)).DefaultIfEmpty().Max(),
            _ => 0,
        };

    private void Count(int moreValues, long moreLetters, int depth)
    {
        values += moreValues;
        letters += moreLetters;
        if (depth > PolicyLimits.Nesting)
        {
            throw new BadInputException(
                $"{source}: it nests more than {PolicyLimits.Nesting} levels deep. Save the policy alone, "
                    + "with each move keyed by its hand and upcard."
            );
        }

        if (values > PolicyLimits.Values || letters > PolicyLimits.Bytes)
        {
            throw new BadInputException(
                $"{source}: JSON or YAML has at most {PolicyLimits.Values:N0} values in {PolicyLimits.Bytes:N0} bytes, "
                    + "with aliases expanded. If it holds several charts, or a table for each count, save one alone."
            );
        }
    }

    [GeneratedRegex(@"\A(?>\s*)(?:defaultdict\([^{]{0,200})?(\{(?>\s*)\(.*\})\)?\s*\z", RegexOptions.Singleline)]
    private static partial Regex PrintedDictionary();

    [GeneratedRegex(@"array\((\[[^\[\]]{0,200}\])(?:,\s*dtype=\w+)?\)")]
    private static partial Regex PrintedArray();

    [GeneratedRegex(@"(\((?:[^():""]|\([^()]{0,40}\)){1,80}\)):")]
    private static partial Regex TupleKey();
}
