using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>
/// A fixed set of shoes and deals with the exact value of every choice in them, which grades a player without the luck
/// of the cards. It is a pure function of its version and the rules, and threads can share it.
/// </summary>
/// <param name="Rules">The rules.</param>
/// <param name="Shoes">Shoes at the start of a round, by depth and then by their predicted value.</param>
/// <param name="Deals">The deals, <see cref="DealsPerShoe"/> for each shoe in turn.</param>
/// <param name="Choices">Every choice that any player can meet in the deals.</param>
/// <param name="BasicWin">The <see cref="ExamGrade.Win"/> of the basic chart at a bet of 1.</param>
internal sealed record Exam(ShoeRules Rules, ExamShoe[] Shoes, ExamDeal[] Deals, ExamChoice[] Choices, double BasicWin)
{
    /// <summary>Raise this with any change to an exam's contents or grades, or to the layout of its structs.</summary>
    public const int Version = 1;

    public const int DealsPerShoe = 16;

    /// <summary>
    /// With fewer cards than this a round often runs out, and the analyser's values are not the game's.
    /// </summary>
    private const int FewestCards = 13;

    /// <exception cref="BadInputException">The rules deal so deep that there is no exam for them.</exception>
    public static void RequireGradable(ShoeRules rules)
    {
        if (rules.CardsAtShuffle + 1 >= FewestCards)
            return;
        var cards = rules.FullShoe.Total;
        var deepest = 100 * (cards - FewestCards + 1) / cards;
        throw new BadInputException(
            $"Under {rules} a round can start with only {rules.CardsAtShuffle + 1} cards, "
                + $"and grading needs {FewestCards}. Use a penetration of at most {deepest}%."
        );
    }

    /// <summary>Starts to grade a policy that answers batches of rows.</summary>
    public ExamSitting Sit() => new(this);

    /// <summary>Grades a player whose answers depend on nothing but the view.</summary>
    public ExamGrade Grade<TPlayer>(TPlayer player)
        where TPlayer : IShoePlayer => Sit().AnswerAll(player).Grade();
}

/// <summary>One of an exam's shoes.</summary>
/// <param name="Weight">The share of all rounds that it stands for.</param>
/// <param name="Value">The round's EV under best play at a bet of 1, insurance included.</param>
/// <param name="Cards">The cards before the round.</param>
internal readonly record struct ExamShoe(double Weight, double Value, ShoeCounts Cards)
{
    /// <summary>The bet that wins the most, with no regard to risk.</summary>
    public int BestBet(ShoeRules rules) => Value > 0 ? rules.MaxBet : 1;
}

/// <summary>One fixed order of a shoe's cards.</summary>
/// <param name="Start">Where its choices start in the exam's.</param>
/// <param name="End">Where they end. The last is asked first, and each leads only to earlier ones.</param>
/// <param name="PaidOnDeal">What a natural or the peek settles, at a bet of 1.</param>
internal readonly record struct ExamDeal(int Start, int End, float PaidOnDeal);

/// <summary>
/// A point of a deal at which the player is asked. Its options are the moves, or else 0 to decline insurance and 1 to
/// take it. Ways of playing that draw the same number of cards lead to the same choice.
/// </summary>
internal struct ExamChoice
{
    public ShoeCounts Unseen;
    public short Cell;

    /// <summary>How far back the next choice is among the exam's, or 0 if the option ends the round.</summary>
    public ByOption<ushort> StepsBack;

    /// <summary>The best option's value less this one's. Three digits are plenty, and keep the exam small.</summary>
    public ByOption<Half> Regrets;

    /// <summary>
    /// The half bets won by what the option finishes, against one fixed dealer. Only the deviation uses it.
    /// </summary>
    public ByOption<sbyte> Halves;

    public Phase Phase;

    public readonly ShoeView View(int bet) =>
        new()
        {
            Unseen = Unseen,
            Cell = Cell,
            Phase = Phase,
            Bet = (byte)bet,
        };
}

[InlineArray(Moves.Count)]
internal struct ByOption<T>
{
    private T first;
}
