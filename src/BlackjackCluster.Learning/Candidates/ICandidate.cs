using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Learning.Candidates;

/// <summary>
/// A random θ of which each parameter is a pure function of its place, so that only those that play needs are drawn.
/// </summary>
internal interface ICandidate : ILogitSource
{
    /// <summary>Sets a range of a padded array, and perhaps the few places after it.</summary>
    void Fill(float[] theta, int first, int count);
}
