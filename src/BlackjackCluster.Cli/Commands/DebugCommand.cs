using System.CommandLine;
using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Cli.Commands;

internal static class DebugCommand
{
    private const int MostListed = 10;

    public static Command Create()
    {
        var file = new Argument<string>("SWEEP") { Description = "A sweep file with commands." };
        var id = new Option<string>("--config")
        {
            Description = "A config's id, or its start. The default is the first config that has a command.",
            HelpName = "ID",
        };
        var seed = CommonOptions.Whole("--seed", "The default is the sweep's first seed.", 0, long.MaxValue, null);
        seed.Required = false;
        var store = new StoreOption("Where to look for a config that the file does not have. The default is bjc.db.");
        var command = new Command("debug", "Run one run of your own learner in the terminal. It stores nothing.")
        {
            file,
            id,
            seed,
            store,
        };
        command.SetAction(parsed =>
        {
            if (OperatingSystem.IsWindows())
                throw new BadInputException("On Windows, commands run in WSL.");
            var sweep = SweepFile.Load(parsed.GetRequiredValue(file));
            var config = Choose(sweep, parsed.GetValue(id), () => StoredConfigs(sweep.Name, store, parsed));
            return Debug(sweep, config, parsed.GetResult(seed) is null ? sweep.Seeds[0] : parsed.GetValue(seed));
        });
        return command.WithExamples("bjc debug train.yaml", "bjc debug train.yaml --config mine-3f2a --seed 2");
    }

    private static int Debug(Sweep sweep, Config config, long seed)
    {
        Output.Note($"Running {config} with seed {seed}: {config.Command}");
        try
        {
            var exitCode = TerminalRun.Run(RunSpec.Of(config, seed), sweep.Bundles[config.Command!.Digest]);
            return exitCode == 0 ? ExitCode.Done : ExitCode.Failed;
        }
        catch (LearnerException failure)
        {
            Output.Error(failure.Message);
            return ExitCode.Failed;
        }
    }

    private static Config Choose(Sweep sweep, string? id, Func<List<Config>> stored)
    {
        var learners = sweep.Configs.Where(config => config.Command is not null).ToList();
        if (learners.Count == 0)
            throw new BadInputException($"{sweep.Name} has only built-in methods, so it has no command to debug.");
        if (id is null)
            return learners[0];

        var found = learners.FindAll(HasId);
        if (found.Count == 0)
            found = [.. stored().Where(HasId).SelectMany(config => WithPresentCode(config, sweep))];
        if (found is [var only])
            return only;
        var listed = (found.Count > 0 ? found : learners).Take(MostListed).Select(config => $"{config.Id}  {config}");
        throw new BadInputException(
            $"{found.Count} configs of {sweep.Name} have an id that starts with '{id}'. Name one, such as:\n\n"
                + string.Join('\n', listed)
        );

        bool HasId(Config config) => config.Id.StartsWith(id, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The store has what a search proposed, and the ids from before a breakpoint was written in.</summary>
    private static List<Config> StoredConfigs(string name, StoreOption store, ParseResult parsed)
    {
        if (store.Named(parsed) is null && !StoreOption.DefaultExists)
            return [];
        using var opened = store.Open(parsed, StoreAccess.Read);
        return opened.ReadCatalog().Names.Contains(name)
            ? [.. opened.Results(name).Configs.Select(result => result.Config)]
            : [];
    }

    /// <summary>Where entries share a method's name, the one with the stored arguments is meant.</summary>
    private static IEnumerable<Config> WithPresentCode(Config stored, Sweep sweep) =>
        sweep
            .OneConfigOfEachCommand.Where(config => config.Method.Name == stored.Method.Name)
            .OrderByDescending(config => config.Command!.ArgumentsJson == stored.Command?.ArgumentsJson)
            .Take(1)
            .Select(config => new Config(stored.Problem, stored.Settings, stored.Hands, config.Command));
}
