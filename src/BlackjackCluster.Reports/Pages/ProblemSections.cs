using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.Pages;

/// <summary>A metric as a column of the terminal's table.</summary>
/// <param name="Name">The metric's.</param>
/// <param name="Format">A .NET format for its numbers.</param>
internal sealed record ShownMetric(string Name, string Format);

/// <summary>
/// What the report, the dashboard and the terminal show of one kind of problem. This class shows the objective alone,
/// which suits any problem. A kind that has more to show overrides it, and is listed in <see cref="Of"/>.
/// </summary>
internal class ProblemSections(Sweep sweep)
{
    protected Sweep Sweep => sweep;

    /// <summary>How to read the report's numbers, with a space after it.</summary>
    public virtual string Preface => "";

    /// <summary>What configs rank by, as it follows "their" in a sentence.</summary>
    public virtual string RankedBy => $"{sweep.Objective.Title}, where {sweep.Objective.WhichIsBetter}";

    /// <summary>The columns of the report's comparison that follow those which every problem has.</summary>
    public virtual IReadOnlyList<ComparisonColumn> Columns => [];

    /// <summary>The columns of the terminal's table that follow what ranks the configs.</summary>
    public virtual IReadOnlyList<ShownMetric> TerminalColumns => [];

    /// <summary>The caption of the curves of a single seed.</summary>
    public virtual string CaptionOfOneSeed => "Each point is the last value up to there.";

    /// <summary>What the caption adds where the curves are of several rule sets, with a space before it.</summary>
    public virtual string CaptionOfSeveralRules => "";

    public static ProblemSections Of(Sweep sweep) =>
        sweep.Problem switch
        {
            InfiniteShoe => new InfiniteShoeSections(sweep),
            FiniteShoe => new FiniteShoeSections(sweep),
            _ => new ProblemSections(sweep),
        };

    /// <summary>Sentences on the comparison's columns, each with a space after it.</summary>
    public virtual string ExplainColumns(ConfigSummary best) => "";

    public virtual void AddComparisonFigure(Page page, IReadOnlyList<ConfigSummary> shown) =>
        page.Figure(
            "comparison",
            ComparisonFigure.OfObjective(shown, sweep.Objective),
            $"Each config's {sweep.Objective.Title}."
        );

    /// <summary>Adds what follows the comparison's table.</summary>
    public virtual void AddComparisonDetails(Page page, SweepResults results, IReadOnlyList<ConfigSummary> shown) { }

    /// <summary>Adds what ends the comparison of the contenders.</summary>
    public virtual void AddContenderDetails(Page page, Comparison comparison) { }

    /// <summary>The learning curves, as SVG.</summary>
    public virtual string Curves(IReadOnlyList<DrawnConfig> drawn, bool narrow = false) =>
        CurveFigures.OfObjective(drawn, sweep.Objective, narrow);

    /// <summary>Adds what the best config of each method has learned.</summary>
    public virtual void AddPolicies(Page page, SweepResults results, IReadOnlyList<DrawnConfig> leaders) { }

    /// <summary>Adds the report's last sections, which it has even before any run has a score.</summary>
    public virtual void AddClosing(Page page, SweepResults results)
    {
        page.Section("Sweep file");
        page.Add(new PagePart.Listing(sweep.Text));
    }

    /// <summary>The lines under the terminal's table that explain its columns.</summary>
    public virtual IEnumerable<string> TerminalNotes(IReadOnlyList<ConfigSummary> shown) => [];
}
