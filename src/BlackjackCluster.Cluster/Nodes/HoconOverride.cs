using System.Text.RegularExpressions;
using Akka.Configuration;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>
/// Checks an operator's settings before Akka's parser sees them. That parser hangs on an unclosed array, overflows the
/// stack on deep nesting, drops all that follows a stray brace or an open quote, and reads 0,003 as 0.
/// </summary>
internal static partial class HoconOverride
{
    public const int MostBytes = 64 * 1024;
    private const int MostDepth = 16;

    /// <summary>The text, fit to follow the built-in settings.</summary>
    /// <exception cref="BadInputException">It would be misread.</exception>
    public static string Check(string text, string origin)
    {
        text = text.ReplaceLineEndings("\n");
        Stack<(char Closer, int Line)> open = [];
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var bare = QuotesAndComments().Replace(line, match => match.Value.StartsWith('"') ? "text" : "");
            var uncommented = QuotesAndComments()
                .Replace(line, match => match.Value.StartsWith('"') ? match.Value : "");
            if (uncommented.Contains(UserText.StrayByte))
                throw new BadInputException($"{origin}:{index + 1}: {UserText.NotUtf8}");
            if (Problem(bare, open, index + 1) is { } problem)
                throw new BadInputException($"{origin}:{index + 1}: {problem}");
        }

        if (open.TryPeek(out var unclosed))
            throw new BadInputException(
                $"{origin}:{unclosed.Line}: this is never closed. Add the missing {unclosed.Closer}."
            );
        try
        {
            CheckTiming(ConfigurationFactory.ParseString(text), origin);
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw new BadInputException($"{origin}: Akka cannot read these settings. {error.Message}");
        }

        return text;
    }

    public static BadInputException Rejected(Exception byAkka) =>
        new($"--hocon: Akka cannot start with these settings. {byAkka.GetBaseException().Message}");

    private static string? Problem(string line, Stack<(char Closer, int Line)> open, int number)
    {
        if (line.Contains('"'))
            return "a quote is not closed on its line. Close it.";
        if (
            line.Contains("${", StringComparison.Ordinal)
            || line.TrimStart().StartsWith("include ", StringComparison.Ordinal)
        )
            return "substitutions and includes are not supported. Write the value itself.";
        if (DecimalComma().Match(line) is { Success: true } comma)
            return $"'{comma.Groups[1].Value}' has a decimal comma. Write a point.";
        if (!(open.TryPeek(out var inside) && inside.Closer == ']') && !Statement().IsMatch(line))
            return $"'{line.Trim()}' is not a setting. Write key = value, or key {{ on one line.";
        if (line.Split('=')[0].Count('.') > MostDepth)
            return $"settings nest more than {MostDepth} deep. Flatten them.";
        foreach (var letter in line)
        {
            if (letter is '{' or '[')
                open.Push((letter == '{' ? '}' : ']', number));
            else if (letter is '}' or ']' && (!open.TryPop(out var expected) || expected.Closer != letter))
                return $"this {letter} closes nothing. Remove it, or open it.";
            if (open.Count > MostDepth)
                return $"settings nest more than {MostDepth} deep. Flatten them.";
        }

        return null;
    }

    private static void CheckTiming(Config settings, string origin)
    {
        if (!settings.HasPath("bjc"))
            return;
        string[] timings = ["segment", "beacon", "lease", "orphan-after", "start-within"];
        var given = settings.GetConfig("bjc").AsEnumerable().Where(setting => setting.Key != "own-thread");
        foreach (var (key, value) in given)
        {
            if (!timings.Contains(key))
                throw new BadInputException($"{origin}: bjc.{key} is not a setting. {Spelling.Suggest(key, timings)}");
            if (!value.IsString() || !Duration().IsMatch(value.GetString()) || value.GetTimeSpan() <= TimeSpan.Zero)
                throw new BadInputException(
                    $"{origin}: bjc.{key} = {value} is not a time. Write one above zero, such as 500ms or 2s."
                );
        }
    }

    [GeneratedRegex(
        """
            "([^"\\]|\\.)*"|#.*|//.*
            """
    )]
    private static partial Regex QuotesAndComments();

    [GeneratedRegex(@"[=:]\s*(-?[0-9]+,[0-9]+)")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[\s}\],]*$|^[\s}]*[\w.-]+\s*(\{|[=:]\s*\S)")]
    private static partial Regex Statement();

    [GeneratedRegex(@"^[0-9]{1,6}(\.[0-9]+)? ?(ms|milliseconds?|s|seconds?|m|minutes?)$")]
    private static partial Regex Duration();
}
