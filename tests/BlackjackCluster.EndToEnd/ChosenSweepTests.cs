using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Reports.Pages.Templates;
using BlackjackCluster.Server.Dashboard.Templates;

namespace BlackjackCluster.EndToEnd;

public sealed class ChosenSweepTests
{
    [Fact]
    public void A_failed_sweep_shows_its_cause_as_text_and_cannot_be_resumed()
    {
        var progress = new SweepProgress
        {
            Name = "s",
            State = SweepState.Failed,
            Failure = "No config reads <b>",
        };
        var html = new ChosenSweep { Model = SweepStatus.Of(progress, "") }
            .Render()
            .ToString();
        Assert.Contains("No config reads &lt;b&gt;", html, StringComparison.Ordinal);
        Assert.DoesNotContain("<button", html, StringComparison.Ordinal);
    }
}
