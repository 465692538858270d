namespace BlackjackCluster.Sweeps;

/// <summary>A YAML value as it was typed. Nothing is converted until its key says what it is.</summary>
internal abstract record Node(int Line)
{
    /// <summary>Enough of the value for a message.</summary>
    public abstract string Typed { get; }
}

/// <param name="Line">Counted from 1.</param>
/// <param name="Text">Without its quotes.</param>
/// <param name="Quoted">Whether it had any.</param>
/// <param name="Start">The place of its first character in the file.</param>
/// <param name="End">The place after its last.</param>
internal sealed record Scalar(int Line, string Text, bool Quoted = false, long Start = 0, long End = 0) : Node(Line)
{
    public bool IsNull => !Quoted && Text is "" or "~" or "null" or "Null" or "NULL";

    public override string Typed => Problems.Quote(Text);
}

internal sealed record Sequence(int Line, IReadOnlyList<Node> Items) : Node(Line)
{
    public override string Typed =>
        $"[{Problems.Quote(string.Join(", ", Items.Take(40).Select(item => item is Scalar ? item.Typed : "...")))}]";
}

internal sealed record Mapping(int Line, IReadOnlyList<Field> Fields) : Node(Line)
{
    public override string Typed =>
        $"{{{Problems.Quote(string.Join(", ", Fields.Take(20).Select(entry => entry.Value is Mapping ? "..." : entry.ToString())))}}}";
}

/// <summary>A key with its value, or with one item of its list.</summary>
internal sealed record Field(Scalar Key, Node Value)
{
    /// <summary>Null unless the value is a single one.</summary>
    public string? Text => Value is Scalar { IsNull: false } scalar ? scalar.Text : null;

    /// <summary>The form in which keys are compared: <c>learning_rate</c>, <c>Learning Rate</c> and <c>learningRate</c> are one.</summary>
    public string Folded { get; } = Fold(Key.Text);

    public static string Fold(string key) => key.ToLowerInvariant().Replace("-", "").Replace("_", "").Replace(" ", "");

    public override string ToString() =>
        Key.Line == 0 ? $"{Key.Typed} {Value.Typed}" : $"{Key.Typed}: {Value.Typed}".TrimEnd(' ', ':');
}
