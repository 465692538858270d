using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary><c>bjc oracle</c> on a finite shoe. The right values are those of Eric Farmer's analyser.</summary>
public sealed class ShoeOracleTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_shoe_and_a_hand_have_their_known_values()
    {
        var shoe = (await lab.RunAsync("oracle", "--rules", "single-deck", "--removed", "A", "--json")).Json;
        Assert.Equal(-0.00387950444436391, (double)shoe["ev"]!, 1e-12);

        var hand = (
            await lab.RunAsync("oracle", "--shoe", "4,4,4,4,4,4,4,4,4,16", "--hand", "K,6", "--upcard", "10", "--json")
        ).Json;
        Assert.Equal(-0.542951853824502, (double)hand["stand"]!, 1e-12);
        Assert.Equal(-0.506929242578811, (double)hand["hit"]!, 1e-12);
        Assert.Null(hand["split"]);
    }

    [Fact]
    public async Task Hi_Lo_has_its_published_correlations_and_insures_from_3()
    {
        var count = (await lab.RunAsync("oracle", "--rules", "six-deck", "--tags", "hi-lo", "--json")).Json;
        Assert.Equal(0.97, (double)count["betting_correlation"]!, 0.01);
        Assert.Equal(0.76, (double)count["insurance_correlation"]!, 0.01);
        var first = count["indices"]![0]!;
        Assert.Equal("insurance", (string)first["play"]!);
        Assert.Equal(3, (double)first["index"]!, 0.1);
    }

    [Theory]
    [InlineData("--rules six-deck --shoe 0,0,0,0,0,0,0,0,0,3", "can run out within a round")]
    [InlineData("--rules single-deck --removed 5,5,5 --hand 5,5 --upcard 2", "holds 1 of rank 5")]
    [InlineData("--rules penetration=0.5", "needs a finite shoe")]
    [InlineData("--tags hi-lo", "--tags needs a finite shoe")]
    [InlineData("--rules six-deck --hand 10,6", "--hand and --upcard go together")]
    public async Task What_cannot_be_solved_is_refused(string flags, string message)
    {
        var run = await lab.Start(["oracle", .. flags.Split(' ')]).ExitAsync(2);
        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
    }
}
