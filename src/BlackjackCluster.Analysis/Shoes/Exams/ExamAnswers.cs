using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>A choice that a policy meets in an exam.</summary>
/// <param name="View">What it saw.</param>
/// <param name="PerRound">How often a round brings it, with this choice standing for all like it.</param>
/// <param name="Chances">The chance that it picks each option of the <see cref="ExamChoice"/>.</param>
/// <param name="Regrets">What each option gives up at a bet of 1.</param>
internal readonly record struct MetChoice(
    ShoeView View,
    double PerRound,
    ByOption<float> Chances,
    ByOption<Half> Regrets
);

/// <summary>What one deal comes to at a bet of 1, on average over the policy's own chances.</summary>
internal record struct DealOutcome(double InsuranceLoss, double PlayLoss, double SquaredWinnings, double IllegalPicks);

/// <summary>What a policy answered in an <see cref="ExamSitting"/>, with each illegal pick as it is played.</summary>
internal sealed class ExamAnswers(Exam exam)
{
    private const double GoldenFraction = 0.6180339887498949;

    /// <summary>For each choice, 1 plus the place of its answer, or 0 if it was never asked.</summary>
    private readonly int[] answerOf = new int[exam.Choices.Length];

    private readonly List<(ByOption<float> Chances, float Illegal)> answers = [];
    private readonly List<(double Mean, double Illegal)> bets = [];
    private Reach[] reaches = [];

    public Exam Exam => exam;

    /// <summary>For each of the exam's shoes, the mean bet and the chance that the pick was illegal.</summary>
    public IReadOnlyList<(double Mean, double Illegal)> Bets => bets;

    /// <summary>
    /// The bet with which each deal is played. Play may depend on the bet, so a shoe's deals share out its bets by
    /// their chances, and no choice has to be asked once for every bet.
    /// </summary>
    public byte[] BetOfDeal { get; } = new byte[exam.Deals.Length];

    /// <summary>Gives a choice the place that its answer will have, unless it has one.</summary>
    public bool Reserve(int choice, int place)
    {
        if (answerOf[choice] != 0)
            return false;
        answerOf[choice] = place + 1;
        return true;
    }

    public ByOption<float> ChancesAt(int choice) => answers[answerOf[choice] - 1].Chances;

    /// <summary>Takes the answer to the next row: a weight for each action, which is 0 for the illegal ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Phase phase, ReadOnlySpan<double> weights, double illegal)
    {
        var options = phase switch
        {
            Phase.Play => weights[..Moves.Count],
            Phase.Insurance => weights.Slice(Observations.DeclineInsurance, 2),
            _ => weights[Observations.ActionOfBet(1)..],
        };
        double sum = 0;
        foreach (var weight in options)
            sum += weight;
        if (phase == Phase.Bet)
        {
            AddBet(options, sum, illegal);
            return;
        }

        ByOption<float> chances = default;
        for (var option = 0; option < options.Length; option++)
            chances[option] = (float)(options[option] / sum);
        answers.Add((chances, (float)illegal));
    }

    /// <summary>Every choice that the policy can meet.</summary>
    public List<MetChoice> MetChoices()
    {
        List<MetChoice> met = [];
        for (var deal = 0; deal < exam.Deals.Length; deal++)
        {
            Follow(deal);
            var (start, end, _) = exam.Deals[deal];
            var weight = exam.Shoes[deal / Exam.DealsPerShoe].Weight / Exam.DealsPerShoe;
            for (var place = end - 1; place >= start; place--)
            {
                ref var choice = ref exam.Choices[place];
                if (reaches[place - start].Chance is > 0 and var chance)
                    met.Add(
                        new MetChoice(choice.View(BetOfDeal[deal]), weight * chance, ChancesAt(place), choice.Regrets)
                    );
            }
        }

        return met;
    }

    /// <summary>
    /// Carries the chance of each choice forward through a deal, with the first two moments of the winnings.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DealOutcome Follow(int deal)
    {
        var (start, end, paid) = exam.Deals[deal];
        var outcome = new DealOutcome { SquaredWinnings = paid * paid };
        if (start == end)
            return outcome;
        if (reaches.Length < end - start)
            reaches = new Reach[end - start];
        reaches.AsSpan(0, end - start).Clear();
        reaches[end - start - 1] = new Reach(Chance: 1, Winnings: paid);

        for (var place = end - 1; place >= start; place--)
        {
            var reach = reaches[place - start];
            if (reach.Chance == 0)
                continue;
            ref var choice = ref exam.Choices[place];
            ref var answer = ref CollectionsMarshal.AsSpan(answers)[answerOf[place] - 1];
            outcome.IllegalPicks += reach.Chance * answer.Illegal;
            for (var option = 0; option < Moves.Count; option++)
            {
                double chance = answer.Chances[option];
                if (chance == 0)
                    continue;
                var loss = reach.Chance * chance * (float)choice.Regrets[option];
                if (choice.Phase == Phase.Play)
                    outcome.PlayLoss += loss;
                else
                    outcome.InsuranceLoss += loss;

                // Winnings of w so far and x now have the square w² + 2 w x + x².
                var won = choice.Halves[option] * 0.5;
                outcome.SquaredWinnings += chance * won * (2 * reach.Winnings + reach.Chance * won);
                if (choice.StepsBack[option] is not 0 and var back)
                {
                    ref var next = ref reaches[place - start - back];
                    next.Chance += chance * reach.Chance;
                    next.Winnings += chance * (reach.Winnings + reach.Chance * won);
                }
            }
        }

        return outcome;
    }

    private void AddBet(ReadOnlySpan<double> weights, double sum, double illegal)
    {
        var shoe = bets.Count;
        var betOfDeal = BetOfDeal.AsSpan(shoe * Exam.DealsPerShoe, Exam.DealsPerShoe);

        // The deals lie at equal steps along the chances, from an offset that differs by shoe so that rare bets get a
        // turn.
        var offset = (shoe + 1) * GoldenFraction % 1;
        double mean = 0;
        double below = 0;
        for (var bet = 1; bet <= weights.Length; bet++)
        {
            var chance = weights[bet - 1] / sum;
            if (chance > 0)
                betOfDeal[Math.Min(Exam.DealsPerShoe, (int)Math.Ceiling(below * Exam.DealsPerShoe - offset))..]
                    .Fill((byte)bet);
            mean += bet * chance;
            below += chance;
        }

        bets.Add((mean, illegal));
    }

    /// <summary>The chance of coming to a choice, and that chance times the mean winnings on the way.</summary>
    private record struct Reach(double Chance, double Winnings);
}
