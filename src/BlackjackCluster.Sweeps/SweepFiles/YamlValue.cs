using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>A YAML value as it was typed. Nothing is converted until its key says what it is.</summary>
internal abstract record YamlValue(int Line)
{
    /// <summary>More parts than these would not fit a message.</summary>
    private const int MostParts = 40;

    /// <summary>Enough of the value for a message.</summary>
    public abstract string Typed { get; }

    protected static string Shortened(IEnumerable<string> parts) =>
        Excerpt.Of(string.Join(", ", parts.Take(MostParts)));
}

/// <param name="Line">Counted from 1.</param>
/// <param name="Text">Without its quotes.</param>
/// <param name="Quoted">Whether it had any.</param>
/// <param name="Start">The place of its first character in the file.</param>
/// <param name="End">The place after its last.</param>
internal sealed record Scalar(int Line, string Text, bool Quoted = false, long Start = 0, long End = 0)
    : YamlValue(Line)
{
    /// <summary>With the blanks and the typography that <see cref="Text"/> has lost.</summary>
    public string Exact
    {
        get => field ?? Text;
        init;
    }

    public bool IsNull => !Quoted && Text is "" or "~" or "null" or "Null" or "NULL";

    public override string Typed => Excerpt.Of(Text);
}

internal sealed record Sequence(int Line, IReadOnlyList<YamlValue> Items) : YamlValue(Line)
{
    public override string Typed => $"[{Shortened(Items.Select(item => item is Scalar ? item.Typed : "..."))}]";
}

internal sealed record Mapping(int Line, IReadOnlyList<Field> Fields) : YamlValue(Line)
{
    public override string Typed =>
        $"{{{Shortened(Fields.Select(entry => entry.Value is Mapping ? "..." : $"{entry}"))}}}";
}

/// <summary>A key with its value, or with one item of its list.</summary>
internal sealed record Field(Scalar Key, YamlValue Value)
{
    /// <summary>Null unless the value is a single one.</summary>
    public string? Text => Value is Scalar { IsNull: false } scalar ? scalar.Text : null;

    /// <summary>The form in which keys are compared: <c>learning_rate</c> and <c>Learning Rate</c> are one.</summary>
    public string Folded { get; } = Fold(Key.Text);

    /// <summary>YAML reads <c>{lr:0.1}</c> as a key without a value.</summary>
    public bool LacksSpaceAfterColon => !Key.Quoted && Key.Text.Contains(':') && Value is Scalar { Text: "" };

    public static string Fold(string key) => key.ToLowerInvariant().Replace("-", "").Replace("_", "").Replace(" ", "");

    public override string ToString() =>
        Key.Line == 0 ? $"{Key.Typed} {Value.Typed}" : $"{Key.Typed}: {Value.Typed}".TrimEnd(' ', ':');
}
