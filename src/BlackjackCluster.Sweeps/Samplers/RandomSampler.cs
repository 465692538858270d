using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Sweeps.Samplers;

/// <summary>Draws by the seed, the number and each axis's name alone, so nothing else in a file moves a draw.</summary>
internal sealed record RandomSampler(long Seed) : ISampler
{
    public int ResultsNeeded(int number) => 0;

    public double[] Propose(IReadOnlyList<IDimension> axes, PastTrials past) => Draw(axes, past.Count);

    public double[] Draw(IReadOnlyList<IDimension> axes, int number) =>
        [.. axes.Select(axis => axis.Snap(StreamOf(axis).Uniform(number)))];

    private RandomStream StreamOf(IDimension axis) =>
        axis.Name.Aggregate(RandomStream.For(Seed, Purpose.Search), (stream, letter) => stream.Fork(letter));
}
