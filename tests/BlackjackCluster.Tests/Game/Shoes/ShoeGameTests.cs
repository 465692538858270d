using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using CsCheck;

namespace BlackjackCluster.Tests.Game.Shoes;

public sealed class ShoeGameTests
{
    private static readonly Gen<ShoeRules> AnyRules = Gen.Select(
        OneOf([.. Samples.VariedRules.Where(rules => !rules.IsGymnasium)]),
        OneOf(1, 1, 2, 6, 8),
        OneOf(0m, 0.5m, 0.75m, 0.9m),
        OneOf(1, 8, 32),
        Gen.Bool,
        (table, decks, penetration, maxBet, insurance) => new ShoeRules(table, decks, penetration, maxBet, insurance)
    );

    [Fact]
    public void Whole_shoes_and_single_steps_play_like_the_plain_simulator() =>
        Gen.Select(AnyRules, Gen.Int[0, 1000])
            .Seeded()
            .Sample((rules, seed) => AssertPlaysAlike(rules, seed, shoes: 12), iter: 200, threads: 1);

    [Theory]
    [InlineData("decks=1,penetration=0.9")]
    [InlineData("decks=1,penetration=0.9,peek=false,resplit-aces=true")]
    public void A_shoe_that_runs_out_goes_on_with_the_discards(string rules)
    {
        var views = AssertPlaysAlike(ShoeRules.Parse(rules), seed: 1, shoes: 1000).OfType<ShoeView>().ToList();
        Assert.Contains(views.Zip(views.Skip(1)), step =>
            step.Second.Phase == Phase.Play && step.Second.Unseen.Total > step.First.Unseen.Total
        );
    }

    [Theory]
    [InlineData("decks=1,penetration=0")]
    [InlineData("decks=1,penetration=0,insurance=false,peek=false")]
    public void What_the_player_is_shown_depends_only_on_the_cards_that_are_face_up(string text)
    {
        var rules = ShoeRules.Parse(text);
        var game = new ShoeGame(rules);
        var seat = ShoeGame.Sit(Samples.Stream(1));
        Dictionary<(int, int, int), ShoeView> shown = [];
        for (var round = 0; round < 20_000; round++)
        {
            game.Begin(ref seat);
            Assert.Equal(ShoeView.BeforeBet(rules.FullShoe), seat.View);
            var order = seat.Cards;
            order.MakeReady(4);
            var (first, upcard, second, _) = order.PeekFour();

            game.Step(ref seat, Observations.ActionOfBet(1));
            if (!seat.InRound)
                continue;
            Assert.Equal(rules.FullShoe.Without(first, upcard, second), seat.View.Unseen);
            shown.TryAdd((first, upcard, second), seat.View);
            Assert.Equal(shown[(first, upcard, second)], seat.View);
        }

        Assert.InRange(shown.Count, 950, 1000);
    }

    [Fact]
    public void Redrawing_keeps_the_view_and_gives_every_hole_card_that_the_peek_allows_its_share()
    {
        const int Draws = 20_000;
        var game = new ShoeGame(ShoeRules.Parse("single-deck"));
        var seat = ShoeGame.Sit(Samples.Stream(1));
        while (!(seat.InRound && seat.View.Phase == Phase.Play && seat.Upcard == Ranks.Ten))
        {
            game.Begin(ref seat);
            game.Step(ref seat, Observations.ActionOfBet(1));
        }

        var holes = new int[Ranks.Count];
        for (var draw = 0; draw < Draws; draw++)
        {
            var branch = seat;
            game.RedrawUnseen(ref branch, Samples.Stream(draw));
            Assert.Equal((seat.View, seat.Cards.Left), (branch.View, branch.Cards.Left));
            holes[branch.HoleCard - 1]++;
        }

        var unseen = seat.View.Unseen;
        Assert.Equal(0, holes[0]);
        for (var i = 1; i < Ranks.Count; i++)
            Assert.Equal((double)unseen[i] / (unseen.Total - unseen[0]), (double)holes[i] / Draws, tolerance: 0.013);
    }

    [Fact]
    public void A_shoe_that_ends_early_has_the_first_rounds_of_the_whole_one()
    {
        var game = new ShoeGame(ShoeRules.Parse("six-deck"));
        var (whole, cut) = (new WildPlayer(1), new WildPlayer(1));
        game.PlayShoe(ref whole, Samples.Stream(1), 0);
        Assert.Equal(5, game.PlayShoe(ref cut, Samples.Stream(1), 0, mostRounds: 5).Rounds);
        Assert.Equal(whole.Log.Take(cut.Log.Count), cut.Log);
    }

    [Fact]
    public void A_round_that_is_dropped_shows_its_hole_card()
    {
        var game = new ShoeGame(ShoeRules.Parse("six-deck"));
        var seat = ShoeGame.Sit(Samples.Stream(1));
        for (var round = 0; round < 20; round++)
        {
            game.Begin(ref seat);
            Assert.Equal((Phase.Bet, 312 - 4 * round), (seat.View.Phase, seat.View.Unseen.Total));
            game.Step(ref seat, Observations.ActionOfBet(1));
        }
    }

    [Fact]
    public void A_seat_can_be_kept_as_bytes() =>
        Assert.False(RuntimeHelpers.IsReferenceOrContainsReferences<ShoeSeat>());

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>Returns all that the player was shown and told.</summary>
    private static List<object> AssertPlaysAlike(ShoeRules rules, int seed, int shoes)
    {
        var (plain, fast, stepped) = (new WildPlayer(seed), new WildPlayer(seed), new WildPlayer(seed));
        var (stream, game) = (Samples.Stream(seed), new ShoeGame(rules));
        var simulator = new PlainShoeSimulator(rules, plain);
        long rounds = 0;
        for (var shoe = 0; shoe < shoes; shoe++)
        {
            var totals = simulator.PlayShoe(stream, shoe);
            Assert.Equal(totals, game.PlayShoe(ref fast, stream, shoe));
            rounds += totals.Rounds;
        }

        var seat = ShoeGame.Sit(stream);
        for (var round = 0; round < rounds; round++)
        {
            game.Begin(ref seat);
            bool handOver;
            do handOver = game.Step(ref seat, Observations.ActionOf(ref stepped, seat.View));
            while (seat.InRound);
            Assert.True(handOver);
            stepped.Settle(seat.Result);
        }

        Assert.True(plain.Log.SequenceEqual(fast.Log));
        Assert.True(plain.Log.SequenceEqual(stepped.Log));
        return plain.Log;
    }

    /// <summary>
    /// Answers at random, often with a split and often illegally, and writes down all that it learns.
    /// </summary>
    private sealed class WildPlayer(int seed) : IShoePlayer
    {
        private static readonly Move[] Picks = [.. Moves.All, Move.Hit, Move.Hit, Move.Split, Move.Split, (Move)9];

        private readonly RandomStream chances = RandomStream.For(seed, Purpose.Perturbation);

        public List<object> Log { get; } = [];

        public int Bet(in ShoeView view) => Pick(view, 12) - 1;

        public bool Insures(in ShoeView view) => Pick(view, 2) == 0;

        public Move Play(in ShoeView view) => Picks[Pick(view, Picks.Length)];

        public void Settle(in RoundResult result) => Log.Add(result);

        private int Pick(ShoeView view, int options)
        {
            Log.Add(view);
            return (int)chances.Below(Log.Count, options);
        }
    }
}
