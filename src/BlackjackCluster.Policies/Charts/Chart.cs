using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>A hand against an upcard.</summary>
internal readonly record struct ChartState(ChartRow Hand, int Upcard)
{
    public override string ToString() => $"{Hand} v {Game.Cards.Name(Upcard)}";
}

/// <summary>All that a policy's files say, understood and free of conflicts.</summary>
internal sealed class Chart
{
    public Dictionary<ChartState, ChartEntry> Plays { get; } = [];

    /// <summary>A table of surrenders, which comes before <see cref="Plays"/> where the rules offer one.</summary>
    public Dictionary<ChartState, ChartEntry> Surrenders { get; } = [];

    /// <inheritdoc cref="Statement.IsSaved"/>
    public bool IsSaved { get; set; }
}

internal sealed record ChartEntry(ChartCode Code, Place Place);
