namespace BlackjackCluster.Game.Simulation;

internal interface IPlayer
{
    /// <summary>
    /// A legal move for a reachable cell. <paramref name="chance"/> is uniform below <see cref="Draw.Certain"/>.
    /// </summary>
    Move Choose(int cell, int chance);
}
