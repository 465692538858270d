using System.Xml.Linq;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

public sealed class SearchSectionTests
{
    private const int Cells = 32;

    private const string Search = """
        search: tpe
        optimizers:
          - method: reinforce
            hands: 2000
            learning-rate: {log-uniform: [1e-4, 0.1], samples: 24}
            entropy: {uniform: [0, 1e-6]}
        """;

    [Fact]
    public void A_search_shows_its_history_its_parameters_their_importance_and_how_to_confirm_the_winner()
    {
        var results = Results(Search);
        var page = Report(results);
        Assert.Superset(
            new HashSet<string> { "search.svg", "parameters-reinforce.svg", "importance-reinforce.svg" },
            page.Figures.Keys.ToHashSet()
        );
        Assert.Contains(new PagePart.Listing("bjc run confirm.yaml --seeds 101..110"), page.Parts);
        Assert.Equal(page.ToString(), Report(Results(Search)).ToString());

        var shares = ImportanceFigure.Shares(results, results.Sweep.Configs[0].Method);
        Assert.Equal(["learning-rate", "entropy"], shares.Select(parameter => parameter.Name));
        Assert.True(shares[0].Share > 5 * shares[1].Share, string.Join(", ", shares));
        using var folder = new ScratchFolder();
        page.Write(folder.Root);
        Assert.Equal(
            shares.Select(part => $"{part.Share}"),
            folder.Rows("figures/importance-reinforce.csv").Select(row => row["share"])
        );

        var trials = results.Searches[0].Trials;
        var corners = SearchFigures.BestSoFar(results.Searches[0]);
        Assert.Equal(24, corners[^1].X);
        Assert.All(trials, trial =>
            Assert.Equal(
                trials.Take(trial.Sample + 1).Min(earlier => earlier.Loss),
                corners.Last(corner => corner.X <= trial.Sample + 1).Y
            )
        );
    }

    [Theory]
    [InlineData(Search, 1, "a trial")]
    [InlineData(Search, 13, "importance-reinforce.svg")]
    [InlineData(Search + "\nhalving: {first: 500}", int.MaxValue, "that of the first rung")]
    [InlineData(Search + "\n    sharing: [none, totals]", 30, ">reinforce sharing=totals<")]
    [InlineData(
        "{search: tpe, optimizers: [{method: spsa, hands: 6000, a: {choice: [0.5, 1e300], samples: 8}}]}",
        int.MaxValue,
        "a failed trial"
    )]
    public void Any_state_of_a_search_has_sound_figures(string sweep, int runs, string expected)
    {
        var page = Report(Results(sweep, runs));
        Assert.Contains(expected, page.ToString());
        Assert.All(page.Figures.Values, svg => Assert.DoesNotMatch("NaN|Infinity|∞", XElement.Parse(svg).ToString()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Importance_finds_the_shares_of_a_sum_and_none_for_a_factor_that_does_nothing(int seed)
    {
        var factors = RandomFactors(seed, count: 3, trials: 300);
        var results = factors[0].CellOfTrial.Zip(factors[2].CellOfTrial, (first, last) => first + 2.0 * last);
        var shares = Importance.MainEffects(factors, [.. results]);

        // Twice the slope is four times the variance.
        Assert.Equal(0.2, shares[0], 0.04);
        Assert.Equal(0, shares[1], 0.01);
        Assert.Equal(0.8, shares[2], 0.04);
    }

    [Fact]
    public void A_factor_gains_nothing_because_the_good_trials_all_share_one_of_its_values()
    {
        // As in a search, the later trials crowd into one corner on every axis.
        var factors = RandomFactors(4, count: 2, trials: 120)
            .ConvertAll(factor => new Factor(
                Cells,
                [.. factor.CellOfTrial.Select((cell, trial) => trial < 40 ? cell : cell / 8)]
            ));
        var shares = Importance.MainEffects(factors, [.. factors[1].CellOfTrial.Select(cell => (double)cell)]);
        Assert.Equal(0, shares[0], 0.02);
        Assert.Equal(1, shares[1], 0.05);
    }

    [Fact]
    public void Equal_results_give_no_factor_any_importance() =>
        Assert.Equal([0, 0], Importance.MainEffects(RandomFactors(5, 2, 9), [.. Enumerable.Repeat(0.1, 9)]));

    private static List<Factor> RandomFactors(int seed, int count, int trials) =>
        [
            .. from factor in Enumerable.Range(0, count)
            let stream = RandomStream.For(seed, Purpose.Search).Fork(factor)
            select new Factor(Cells, [.. Enumerable.Range(0, trials).Select(trial => (int)stream.Below(trial, Cells))]),
        ];

    private static SweepResults Results(string sweep, int runs = int.MaxValue) =>
        new MemoryRuns().Run(SweepFile.Parse(sweep, "sweep.yaml"), runs);

    private static Page Report(SweepResults results) => SweepReport.Of(results, SweepSummary.Of(results));
}
