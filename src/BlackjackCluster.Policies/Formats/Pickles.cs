using System.Text;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Formats;

/// <summary>Unpickling runs whatever code a file names, so it is left to the user, with the lines that do it.</summary>
internal static class Pickles
{
    public static BadInputException Refusal(string path, Rules rules) =>
        Path.GetExtension(path) == ".joblib"
            ? Refusal(path, "joblib", $"joblib.load({Literal(path)})", rules)
            : Refusal(path, "pickle", $"pickle.load(open({Literal(path)}, \"rb\"))", rules);

    public static BadInputException RefusalOfArray(string path, string? member, bool isOneObject, Rules rules)
    {
        var array = $"numpy.load({Literal(path)}, allow_pickle=True)" + (member is null ? "" : $"[{Literal(member)}]");
        return Refusal(path, "numpy", isOneObject ? $"{array}.item()" : $"{array}.tolist()", rules);
    }

    public static BadInputException RefusalOfTorch(string path, Rules rules) =>
        Refusal(path, "torch", $"torch.load({Literal(path)})", rules);

    private static BadInputException Refusal(string path, string module, string load, Rules rules)
    {
        // Pickled tables are keyed by Gymnasium's observations, so the default rules are not what was meant.
        var game = rules == Rules.Default ? "gymnasium" : rules.ToString();
        return new BadInputException(
            $"{path}: this is a pickle, and opening one can run any code. If you trust it, grade it in Python:\n\n"
                + $"import bjc, {module}\n"
                + $"print(bjc.score({load}, {Literal(game)}))"
        );
    }

    /// <summary>A Python string that holds this text, whatever is in it.</summary>
    private static string Literal(string text)
    {
        var escaped = text.EnumerateRunes()
            .Select(letter =>
                letter.Value switch
                {
                    '"' or '\\' => $"\\{letter}",
                    _ when Rune.IsControl(letter) || !(letter.IsAscii || Rune.IsLetter(letter)) =>
                        $"\\U{letter.Value:x8}",
                    _ => letter.ToString(),
                }
            );
        return $"\"{string.Concat(escaped)}\"";
    }
}
