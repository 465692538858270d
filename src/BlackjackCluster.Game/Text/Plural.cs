namespace BlackjackCluster.Game.Text;

internal static class Plural
{
    /// <summary>Such as <c>1 seed</c> or <c>2,000 seeds</c>.</summary>
    public static string Of(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
