using System.Xml.Linq;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

/// <summary>Gymnasium's games, the game without a peek, and resplit aces, from a sweep file to its report.</summary>
public sealed class RuleVariantSweepTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("gymnasium", "−0.0431131", "only stands or hits")]
    [InlineData("gymnasium-natural", "−0.0257292", "only stands or hits")]
    [InlineData("gymnasium-plain", "−0.0465560", "only stands or hits")]
    [InlineData("peek=false", "−0.0062526", "Without a peek")]
    [InlineData("resplit-aces=true", "−0.0043469", "may be split again")]
    public void Every_method_is_swept_exported_and_reported(string rules, string bestEv, string description)
    {
        var optimizers = Methods.All.Select(method => $"{{method: {method.Name}, hands: 2.5e4}}");
        var sweep = SweepFile.Parse($"rules: {rules}\noptimizers: [{string.Join(',', optimizers)}]", "sweep.yaml");
        var results = new MemoryRuns().Run(sweep, int.MaxValue);

        folder.Export(results, allPolicies: true);
        var runs = folder.Rows("runs.csv");
        Assert.Equal(Methods.All.Select(method => method.Name).Order(), runs.Select(run => run["method"]).Order());
        Assert.All(runs, run =>
        {
            var path = Path.Combine(folder.Root, "policies", $"{run["config"]}-{run["seed"]}.csv");
            var policy = PolicyReader.Load(path, sweep.Configs[0].Shoe().Rules);
            Assert.All(policy.Metrics(), metric => Assert.Equal(run[metric.Name], $"{metric.Value}"));
        });

        var page = SweepReport.Of(results, SweepSummary.Of(results));
        Assert.Contains(bestEv, page.ToString());
        Assert.Contains(description, page.ToString());
        Assert.All(Methods.All, method => Assert.Contains($"strategy-{method.Name}.svg", page.Figures.Keys));
        Assert.All(page.Figures.Values, svg =>
        {
            Assert.Equal("svg", XElement.Parse(svg).Name.LocalName);
            Assert.DoesNotMatch("NaN|Infinity|∞", svg);
        });
    }
}
