using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>Lists every choice of a deal, by trying each option on a copy of a seat at the real game.</summary>
internal sealed class DealExplorer(ShoeRules rules)
{
    private readonly ShoeGame game = new(rules);
    private readonly Observations observations = new(rules);
    private readonly Dictionary<(int Cell, int Left, bool RanOut, int Waiting, int Hands), int> found = [];
    private int dealerTotal;
    private bool dealerBlackjack;

    /// <summary>The choices of all deals so far. Those of play have no regrets yet.</summary>
    public List<ExamChoice> Choices { get; } = [];

    /// <summary>For each choice, the most hands that its hand may become by splitting.</summary>
    public List<byte> MostHands { get; } = [];

    public ExamDeal Explore(in ShoeCounts shoe, RandomStream stream)
    {
        var start = Choices.Count;
        var seat = ShoeGame.SitAt(shoe, stream.Fork(0));
        game.Step(ref seat, Observations.ActionOfBet(1));
        dealerBlackjack = Ranks.IsNatural([seat.Upcard, seat.HoleCard]);

        var insurance = seat.View.Phase == Phase.Insurance ? InsuranceChoice(seat.View) : (ExamChoice?)null;
        if (insurance is not null)
            game.Step(ref seat, Observations.DeclineInsurance);
        if (seat.InRound)
        {
            dealerTotal = DealerTotal(seat, stream.Fork(1));
            found.Clear();
            Visit(seat);
        }

        if (insurance is { } choice)
        {
            choice.StepsBack[0] = choice.StepsBack[1] = (ushort)(seat.InRound ? 1 : 0);
            Add(choice, mostHands: 1);
        }

        return new ExamDeal(start, Choices.Count, seat.InRound ? 0 : (float)seat.Result.Profit(rules.Table.Payout));
    }

    /// <summary>A dealer's total that does not depend on how many cards the player takes.</summary>
    private int DealerTotal(ShoeSeat seat, RandomStream stream)
    {
        seat.Cards = new Shuffle(seat.View.Unseen.Without(seat.HoleCard), stream);
        game.Step(ref seat, (int)Move.Stand);
        return seat.Result.DealerTotal;
    }

    private ExamChoice InsuranceChoice(in ShoeView view)
    {
        var value = 1.5 * view.Unseen[Ranks.Ten - 1] / view.Unseen.Total - 0.5;
        var choice = ChoiceAt(view);
        (choice.Regrets[0], choice.Regrets[1]) = ((Half)Math.Max(value, 0), (Half)Math.Max(-value, 0));
        choice.Halves[1] = (sbyte)(dealerBlackjack ? 2 : -1);
        return choice;
    }

    private static ExamChoice ChoiceAt(in ShoeView view) =>
        new()
        {
            Unseen = view.Unseen,
            Cell = view.Cell,
            Phase = view.Phase,
        };

    /// <summary>Adds the seat's choice after all that it leads to, unless it is known, and returns its place.</summary>
    private int Visit(in ShoeSeat seat)
    {
        var key = (seat.View.Cell, seat.Cards.Left, seat.RanOut, seat.WaitingDepths, seat.HandsOnTable);
        if (found.TryGetValue(key, out var place))
            return place;

        var choice = ChoiceAt(seat.View);
        Span<int> next = [-1, -1, -1, -1, -1];
        for (var move = 0; move < Moves.Count; move++)
        {
            if (!observations.IsLegal(seat.View, move))
                continue;
            var after = seat;
            game.Step(ref after, move);
            for (var hand = seat.HandsFinished; hand < after.HandsFinished; hand++)
                choice.Halves[move] += (sbyte)after.Finished[hand].Against(dealerTotal, dealerBlackjack);
            if (after.InRound)
                next[move] = Visit(after);
        }

        place = found[key] = Choices.Count;
        for (var move = 0; move < Moves.Count; move++)
            choice.StepsBack[move] = checked((ushort)(next[move] < 0 ? 0 : place - next[move]));
        Add(choice, rules.Table.MaxHands - seat.HandsOnTable + 1);
        return place;
    }

    private void Add(in ExamChoice choice, int mostHands)
    {
        Choices.Add(choice);
        MostHands.Add((byte)mostHands);
    }
}
