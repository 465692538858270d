using System.CommandLine;
using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Storage.Databases;

namespace BlackjackCluster.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "The sweep's name." };
        var store = new StoreOption();
        var command = new Command("report", "Write a sweep's results again from its store, finished or not.")
        {
            name,
            store,
        };
        var results = new ResultsFlags(command);
        command.SetAction(
            (parsed, interrupt) =>
            {
                using var opened = store.Open(parsed, StoreAccess.Read);
                return Task.FromResult(results.Publish(parsed, opened, parsed.GetRequiredValue(name), interrupt));
            }
        );
        return command.WithExamples(
            "bjc report paper",
            "bjc report lr-study --store lab.db --out results/lr-study --policies all"
        );
    }
}
