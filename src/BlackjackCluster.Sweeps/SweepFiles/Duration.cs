using System.Text.RegularExpressions;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>A time as people type it: <c>500ms</c>, <c>90s</c>, <c>10m</c>, <c>1.5h</c>, or seconds alone.</summary>
internal static partial class Duration
{
    public const string Allowed = "a time from 1ms to 7d, such as 30s, 10m or 2h";

    private static readonly TimeSpan Longest = TimeSpan.FromDays(7);

    /// <summary>From the longest down. A unit's first name is the one that is written.</summary>
    private static readonly (long Milliseconds, string[] Names)[] Units =
    [
        (86_400_000, ["d", "day", "days"]),
        (3_600_000, ["h", "hr", "hour", "hours"]),
        (60_000, ["m", "min", "mins", "minute", "minutes"]),
        (1000, ["s", "", "sec", "secs", "second", "seconds"]),
        (1, ["ms"]),
    ];

    /// <summary>Null unless it is <see cref="Allowed"/>.</summary>
    public static TimeSpan? Parse(string text)
    {
        var match = NumberAndUnit().Match(text.ToLowerInvariant());
        var unit = Array.Find(Units, unit => unit.Names.Contains(match.Groups["unit"].Value));
        var milliseconds = Math.Round((TypedNumber.Real(match.Groups["number"].Value) ?? 0) * unit.Milliseconds);
        return milliseconds >= 1 && milliseconds <= Longest.TotalMilliseconds
            ? TimeSpan.FromMilliseconds(milliseconds)
            : null;
    }

    public static string Format(TimeSpan time)
    {
        var milliseconds = (long)time.TotalMilliseconds;
        var unit = Units.First(unit => milliseconds % unit.Milliseconds == 0);
        return $"{milliseconds / unit.Milliseconds}{unit.Names[0]}";
    }

    [GeneratedRegex(@"\A(?<number>.*[0-9]) ?(?<unit>[a-z]*)\z")]
    private static partial Regex NumberAndUnit();
}
