namespace BlackjackCluster.Game.Simulation;

/// <summary>A decision of the last round played.</summary>
/// <param name="Cell">Where it was made.</param>
/// <param name="Move">What was done.</param>
/// <param name="Previous">The place of the hit or split that led to it, or <see cref="None"/>.</param>
/// <param name="Halves">What its hand won in half bets, with any hands that were split from it later.</param>
internal record struct Decision(int Cell, Move Move, int Previous, int Halves)
{
    public const int None = -1;
}
