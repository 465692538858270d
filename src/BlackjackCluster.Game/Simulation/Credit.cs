namespace BlackjackCluster.Game.Simulation;

/// <summary>Which return a decision is credited with.</summary>
internal enum Credit
{
    /// <summary>That of the whole round.</summary>
    Round,

    /// <summary>That of its own hand, with any hands that are split from it later.</summary>
    Hand,
}
