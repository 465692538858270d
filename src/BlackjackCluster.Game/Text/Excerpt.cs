namespace BlackjackCluster.Game.Text;

/// <summary>Users' text, cut to fit one line of a message.</summary>
internal static class Excerpt
{
    private const int Longest = 80;

    public static string Of(string text) =>
        string.Concat(text.Take(Longest).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Length > Longest ? "..." : "");
}
