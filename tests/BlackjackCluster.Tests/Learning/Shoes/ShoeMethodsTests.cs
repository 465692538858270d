using System.Security.Cryptography;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Shoes;
using BlackjackCluster.Policies.Counting;

namespace BlackjackCluster.Tests.Learning.Shoes;

public sealed class ShoeMethodsTests
{
    private const int Generations = 3;

    /// <summary>Counting pays most with one deck, so small budgets learn something.</summary>
    private static readonly ShoeRules OneDeck = ShoeRules.Parse("decks=1,exam-shoes=256");
    private static readonly Lazy<Exam> SmallExam = new(() => ExamSolver.Solve(OneDeck, threads: 2));

    public static TheoryData<string> Names => [.. ShoeMethods.All.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Resuming_spreading_and_shards_change_no_byte(string method)
    {
        var settings = Small(method);
        var expected = Trained(settings, OneDeck, Generations).State.Save();
        Assert.NotEqual(expected, Trained(settings, OneDeck, Generations, seed: 2).State.Save());

        var state = Trained(settings, OneDeck, 0).State.Save();
        for (var generation = 0; generation < Generations; generation++)
        {
            var planner = Trained(settings, OneDeck, 0);
            planner.State.Load(state);
            planner.Plan(generation);
            var tally = new Tally(planner.TallyLength);
            Assert.True(planner.Units > 1);
            for (var unit = planner.Units - 1; unit >= 0; unit--)
            {
                var worker = Trained(settings, OneDeck, 0);
                worker.UnitInputs.Load(planner.UnitInputs.Save());
                worker.Evaluate(generation, unit, tally);
            }

            planner.Fold(generation, tally);
            state = planner.State.Save();
        }

        Assert.Equal(expected, state);
        if (settings.Find("shards") is not null)
            Assert.Equal(expected, Trained(settings.With("shards", 2), OneDeck, Generations).State.Save());
    }

    /// <summary>Stored runs train on from these bytes, on whatever processor runs this test.</summary>
    [Theory]
    [InlineData("q-learning", "147156cab508072e")]
    [InlineData("reinforce", "0a867d41a6b92da0")]
    [InlineData("cem", "35d8d1bf464ec3c3")]
    [InlineData("spsa", "ae7115c7c855138a")]
    public void The_bytes_are_pinned(string method, string digest)
    {
        var state = Trained(Small(method), OneDeck, Generations).State.Save();
        Assert.Equal(digest, Convert.ToHexStringLower(SHA256.HashData(state), 0, 8));
    }

    [Theory]
    [InlineData("decks=1,penetration=0.9,resplit-aces=true,surrender=true,peek=false")]
    [InlineData("decks=8,penetration=0,max-bet=1,insurance=false,max-hands=1,double=10-11")]
    public void Every_method_trains_under_unusual_rules(string text)
    {
        var rules = ShoeRules.Parse(text);
        foreach (var method in ShoeMethods.All)
        {
            var optimizer = Trained(Small(method.Name), rules, 20);
            Assert.True(optimizer.State.IsFinite);
            var player = optimizer.CurrentPlayer();
            var dealt = ShoeSimulator.Run(rules, _ => player, 100_000, 1, 1, TestContext.Current.CancellationToken);
            Assert.InRange(dealt.Mean(rules.Table) / dealt.MeanBet, -0.08, 0.08);
        }
    }

    [Fact]
    public void A_session_deals_exactly_its_hands()
    {
        var player = new ChartPlayer(BasicChart.For(OneDeck));
        foreach (var hands in (int[])[1, 2, 7, 1001])
            Assert.Equal(
                hands,
                Sessions.Play(new ShoeGame(OneDeck), ref player, RandomStream.For(1, Purpose.Cards), hands).Rounds
            );
    }

    [Theory]
    [InlineData("q-learning", 4e6, 0.8)]
    [InlineData("reinforce", 4e6, 0.5)]
    [InlineData("cem", 2e7, 0.4)]
    [InlineData("spsa", 2e7, 0.4)]
    public void It_learns_to_count(string method, double hands, double leastShare)
    {
        var settings = Defaults(method);
        var optimizer = Trained(settings, OneDeck, (long)hands / settings.HandsPerGeneration);
        var grade = SmallExam.Value.Grade(optimizer.CurrentPlayer());
        Assert.InRange(grade.GainShare, leastShare, 1);
        if (optimizer is not ISystemSearch search)
            return;

        var system = search.CurrentSystem();
        Assert.InRange(RemovalEffects.For(OneDeck).BettingCorrelation(system.Count.Tags), 0.7, 1);
        var written = CountingFile.Parse(CountingText.Of(system, OneDeck), "s.yaml", OneDeck);
        Assert.Empty(written.Notes);
        Assert.Equal(grade, SmallExam.Value.Grade(new CountingPlayer(written.System, OneDeck)));
    }

    [Theory]
    [InlineData("cem")]
    [InlineData("spsa")]
    public void A_search_starts_from_tags_of_zero_and_the_chart(string method)
    {
        var search = (ISystemSearch)Trained(Defaults(method), OneDeck, 0);
        Assert.Equal(new double[Ranks.Count], search.CurrentSystem().Count.Tags);
        Assert.Equal(0, SmallExam.Value.Grade(search.CurrentPlayer()).GainShare, 1e-9);
    }

    [Fact]
    public void Written_tags_are_whole_small_and_balanced()
    {
        var numbers = new float[Lanes.Padded(Ranks.Count)];
        for (var seed = 0; seed < 200; seed++)
        {
            RandomStream.For(seed, Purpose.Search).FillNormal(numbers, Ranks.Count);
            var level = 1 + seed % 4;
            var (tags, point) = WholeTags.Nearest(WholeTags.Standardised(numbers.AsSpan(0, Ranks.Count)), level);
            Assert.All(tags, tag => Assert.True(double.IsInteger(tag) && Math.Abs(tag) <= level));
            Assert.Equal(0, new CardCount(tags).Running(OneDeck.FullShoe));
            Assert.True(point > 0 && tags.Any(tag => tag != 0));
        }

        float[] hiLo = [.. CardCount.HiLo.Tags.Select(tag => (float)(3 * tag + 1))];
        Assert.Equal(CardCount.HiLo.Tags, WholeTags.Nearest(WholeTags.Standardised(hiLo), level: 2).Tags);
    }

    private static Settings Defaults(string method) =>
        Settings.Defaults(ShoeMethods.All.Single(known => known.Name == method));

    private static Settings Small(string method) =>
        method switch
        {
            "cem" => Defaults(method).With("population", 6).With("hands-per-member", 3000),
            "spsa" => Defaults(method).With("pairs", 3).With("hands-per-side", 3000).With("a", 10),
            _ => Defaults(method).With("batch", 25_000),
        };

    private static IShoeOptimizer Trained(Settings settings, ShoeRules rules, long generations, long seed = 1)
    {
        var optimizer = ShoeMethods.Create(settings, rules, BasicChart.For(rules), seed);
        var tally = new Tally(optimizer.TallyLength);
        for (var generation = 0; generation < generations; generation++)
            optimizer.Advance(generation, tally);
        return optimizer;
    }
}
