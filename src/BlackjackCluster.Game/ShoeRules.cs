namespace BlackjackCluster.Game;

/// <summary>House rules for a shoe of one to eight decks, where the player also bets and may insure.</summary>
/// <param name="Table">The rules of play, which the infinite shoe has too.</param>
/// <param name="Decks">The number of decks.</param>
/// <param name="Penetration">The share of the shoe that is dealt before a shuffle.</param>
/// <param name="MaxBet">The largest bet. Bets are whole numbers from 1.</param>
/// <param name="Insurance">Whether insurance is offered under an ace.</param>
internal sealed record ShoeRules(Rules Table, int Decks, decimal Penetration, int MaxBet, bool Insurance)
{
    public const int MostDecks = 8;
    public const int HighestMaxBet = 32;
    public const decimal DeepestPenetration = 0.9m;
    public const int FewestExamShoes = 64;
    public const int MostExamShoes = 8192;

    /// <summary>The shoes of the exam that grades players. Fewer are solved sooner, and grade less precisely.</summary>
    public int ExamShoes { get; init; } = MostExamShoes;

    public ShoeCounts FullShoe => ShoeCounts.OfDecks(Decks);

    /// <summary>The shoe is shuffled before a round if it has this many cards left, or fewer.</summary>
    public int CardsAtShuffle
    {
        get
        {
            var cards = Decks * ShoeCounts.CardsInDeck;
            return cards - Math.Max(1, (int)Math.Ceiling(Penetration * cards));
        }
    }

    /// <summary>These rules of play and decks, with the default of every other rule.</summary>
    public static ShoeRules Of(Rules table, int decks) =>
        new(table, decks, Penetration: decks == 1 ? 0.5m : 0.75m, MaxBet: 8, Insurance: true);

    /// <summary>Reads a name such as <c>six-deck</c>, or changes such as <c>decks=2,soft17=hit</c>.</summary>
    /// <exception cref="BadInputException">The text is neither, or it describes an infinite shoe.</exception>
    public static ShoeRules Parse(string text) =>
        ShoeRulesText.Parse(text).Shoe
        ?? throw new BadInputException(
            $"'{text}' has an infinite shoe, and this needs a finite one. Use six-deck, or add decks=6."
        );

    public override string ToString() => ShoeRulesText.Format(this);
}
