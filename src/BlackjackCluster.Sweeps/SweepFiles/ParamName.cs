using System.Collections.Frozen;
using System.Text.RegularExpressions;
using BlackjackCluster.Analysis.Exact;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>The name of one of a command's <c>params</c>, which is also a column of runs.csv and summary.csv.</summary>
internal static partial class ParamName
{
    private static readonly string[] StatisticSuffixes =
    [
        "",
        "_mean",
        "_sd",
        "_mean_low",
        "_mean_high",
        "_iqm",
        "_iqm_low",
        "_iqm_high",
    ];

    /// <summary>The other columns of those files. A test holds this list against them.</summary>
    private static readonly FrozenSet<string> Taken = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        [
            .. "config method rules seed status hands hands_to_95 hands_to_99 policy_sha256".Split(' '),
            .. "rank label runs finished pruned failed unfinished p_best_beats sample repeated_seeds over_budget".Split(
                ' '
            ),
            .. Metric.All.SelectMany(_ => StatisticSuffixes, (metric, suffix) => metric.Name + suffix),
        ]
    );

    /// <summary>The cause and the fix, or null for a good name.</summary>
    public static string? Problem(Field param)
    {
        var name = param.Key.Text;
        if (param.LacksSpaceAfterColon)
            return "this key has no value. Put a space after the colon.";
        if (name.Length > SweepLimits.NameLength || !Safe().IsMatch(name))
        {
            return $"this name is not safe as a column's. Use up to {SweepLimits.NameLength} letters, digits, "
                + "spaces, '-', '_', '.' and '/', with a letter, a digit or '_' first.";
        }

        if (!Taken.Contains(name))
            return null;
        var hint = name == "seed" ? " The learner gets each of the sweep's seeds as run.seed." : "";
        return $"the results already have a column '{name}'. Give this param another name.{hint}";
    }

    [GeneratedRegex(@"\A\w[\w ./-]*\z")]
    private static partial Regex Safe();
}
