using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>The words that users read and type for the values of an enum.</summary>
internal static class Names
{
    public static string Of<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static IReadOnlyList<string> All<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(Of)];

    public static T Parse<T>(string text)
        where T : struct, Enum =>
        All<T>().Contains(Spelling.Fold(text))
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new BadInputException($"'{text}' is not known. {Spelling.Suggest(text, All<T>())}");
}
