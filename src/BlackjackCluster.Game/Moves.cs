namespace BlackjackCluster.Game;

internal static class Moves
{
    public const int Count = 5;

    private static readonly string[] Names = ["stand", "hit", "double", "split", "surrender"];

    public static ReadOnlySpan<Move> All => [Move.Stand, Move.Hit, Move.DoubleDown, Move.Split, Move.Surrender];

    /// <summary>The move's bit in a <see cref="Cell.Mask"/>.</summary>
    public static int Bit(this Move move) => 1 << (int)move;

    /// <summary>The action's name in files and output.</summary>
    public static string Name(this Move move) => Names[(int)move];
}
