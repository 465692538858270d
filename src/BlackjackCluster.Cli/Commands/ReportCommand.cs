using System.CommandLine;
using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var names = new Argument<string[]>("NAME")
        {
            Description = "The sweep's name. The contenders of several are compared in one report.",
            Arity = ArgumentArity.OneOrMore,
        };
        var configs = new Option<string>("--configs")
        {
            Description = "Compare just these configs, by their ids or the starts of those.",
            HelpName = "ID,...",
        };
        var store = new StoreOption();
        var command = new Command("report", "Write a sweep's results again from its store, finished or not.")
        {
            names,
            configs,
            store,
        };
        var results = new ResultsFlags(command);
        command.SetAction(
            (parsed, interrupt) =>
            {
                using var opened = store.Open(parsed, StoreAccess.Read);
                return Task.FromResult(results.Publish(parsed, opened, Read, interrupt));

                SweepResults Read(StoreContents contents)
                {
                    List<SweepResults> sweeps = [.. parsed.GetRequiredValue(names).Distinct().Select(contents.Results)];
                    var ids = parsed.GetValue(configs)?.Split(',', StringSplitOptions.TrimEntries);
                    return ids is null && sweeps is [var only] ? only : Selection.Of(sweeps, ids ?? [], Output.Note);
                }
            }
        );
        return command.WithExamples(
            "bjc report paper",
            "bjc report dqn-study ppo-study",
            "bjc report lr-study --store lab.db --out results/lr-study --policies all"
        );
    }
}
