using System.Runtime.InteropServices;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Tests.Learning;

public sealed class NoiseTests
{
    [Theory]
    [InlineData("spsa c=1e-12")]
    [InlineData("cem sigma=1e-12 population=2")]
    public void Equal_candidates_score_alike_only_with_common_random_numbers(string settings)
    {
        Assert.Equal(0, Differences(true).Count(difference => difference != 0));
        Assert.InRange(Differences(false).Count(difference => difference != 0), 17, 20);

        IEnumerable<long> Differences(bool common) =>
            Enumerable
                .Range(0, 20)
                .Select(generation =>
                {
                    var tally = new Tally(2);
                    Trial
                        .Of($"{settings} common-random-numbers={(common ? "true" : "false")}")
                        .Untrained()
                        .Advance(generation, tally);
                    return tally[0].Sum - tally[1].Sum;
                });
    }

    /// <summary>An elite of one has no spread of its own, so the deviation is the floor.</summary>
    [Theory]
    [InlineData(0, 1, 0.05f)]
    [InlineData(0.5, 1, 1)]
    [InlineData(0.5, 3, 0.25f)]
    [InlineData(0.5, 8, 0.05f)]
    public void The_noise_floor_of_CEM_decays_from_sigma_to_sigma_min(double decay, int generations, float floor)
    {
        var state = Trial
            .Of($"cem population=2 elite=0.5 sigma=2 sigma-decay=1 floor-decay={decay}")
            .After(generations)
            .State.Save();
        var deviations = MemoryMarshal.Cast<byte, float>(state.AsSpan(state.Length / 2)).ToArray();
        Assert.All(deviations, deviation => Assert.Equal(floor, deviation, 1e-6));
    }
}
