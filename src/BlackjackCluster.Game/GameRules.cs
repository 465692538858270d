namespace BlackjackCluster.Game;

/// <summary>Rules for either kind of shoe.</summary>
/// <param name="Table">The rules of play.</param>
/// <param name="Shoe">All the rules of a finite shoe, or null where the shoe is infinite.</param>
internal sealed record GameRules(Rules Table, ShoeRules? Shoe)
{
    public static GameRules Default { get; } = new(Rules.Default, null);

    /// <summary>Reads a name such as <c>vegas-h17</c> or <c>six-deck</c>, or changes such as <c>decks=2</c>.</summary>
    /// <exception cref="BadInputException">The text is neither.</exception>
    public static GameRules Parse(string text)
    {
        var (table, shoe) = ShoeRulesText.Parse(text);
        return new GameRules(table, shoe);
    }

    public override string ToString() => Shoe?.ToString() ?? Table.ToString();
}
