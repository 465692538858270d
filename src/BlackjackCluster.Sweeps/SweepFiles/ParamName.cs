using System.Collections.Frozen;
using System.Text.RegularExpressions;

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

    private static readonly string[] Metrics =
    [
        .. "ev ev_greedy ev_oracle ev_gap ev_gap_greedy amr amr_reachable".Split(' '),
        .. "regret_mean regret_max regret_mean_reachable regret_max_reachable".Split(' '),
    ];

    /// <summary>
    /// The columns that those files have always had. The list must never grow, or a stored sweep could not be read any
    /// more. A newer column gets a prefix where a param has its name.
    /// </summary>
    private static readonly FrozenSet<string> Taken = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        [
            .. "config method rules seed status hands hands_to_95 hands_to_99 policy_sha256".Split(' '),
            .. "rank label runs finished pruned failed unfinished p_best_beats sample".Split(' '),
            .. Metrics.SelectMany(_ => StatisticSuffixes, (metric, suffix) => metric + suffix),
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
