using System.Globalization;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Cluster.Operations;

/// <summary>Every operator's command, defined once.</summary>
internal static class OperatorCommands
{
    private const int MostRows = 1_000_000;

    private static readonly ArgumentDefinition Name = new("name", ArgumentKind.Required, "The sweep's name.");
    private static readonly ArgumentDefinition Address = new(
        "address",
        ArgumentKind.Required,
        "The node, as 'cluster show' lists it."
    );

    private static readonly ArgumentDefinition Config = new(
        "config",
        ArgumentKind.Optional,
        "A config's id, or the start of one."
    );
    private static readonly ArgumentDefinition Seed = new("seed", ArgumentKind.Optional, "The run's seed.");

    public static IReadOnlyDictionary<string, string> Groups { get; } =
        new Dictionary<string, string>
        {
            ["sweep"] = "Submit, watch and steer sweeps.",
            ["cluster"] = "Show and change the cluster's members.",
            ["actor"] = "Look at a coordinator's actors.",
            ["log"] = "Read a coordinator's log.",
        };

    /// <summary>For pbm, which has no authentication.</summary>
    public static CommandDefinition SubmitWithoutCommands { get; } =
        new(
            "sweep",
            "submit",
            "Hand a sweep to a coordinator. Under a known name, only the new work runs.",
            [
                new("text", ArgumentKind.Required, "The sweep file's text."),
                new("placement", ArgumentKind.Optional, "auto, spread or whole."),
            ],
            typeof(Submission),
            arguments => new SubmitCommand(
                arguments.Required("text"),
                arguments.Choice<Placement>("placement") ?? Placement.Auto
            )
        )
        {
            Changes = true,
        };

    public static CommandDefinition Submit { get; } =
        SubmitWithoutCommands with
        {
            Arguments =
            [
                .. SubmitWithoutCommands.Arguments,
                new("files", ArgumentKind.Optional, "The lists of what its commands ship, as bjc packs them."),
                new("contents", ArgumentKind.Optional, "The contents of those files that the store lacks."),
            ],
            Create = arguments =>
                (SubmitCommand)SubmitWithoutCommands.Create(arguments) with
                {
                    Files = new Shipment(arguments.Base64List("files"), arguments.Base64List("contents")),
                    MayHaveCommands = true,
                },
        };

    /// <summary>This is a step of <c>bjc sweep submit</c>, so only the HTTP API offers it. A long list needs a POST.</summary>
    public static CommandDefinition LackingFiles { get; } =
        new(
            "sweep",
            "lacking-files",
            "List those of some files' contents that a sweep does not have in the store.",
            [Name, new("digests", ArgumentKind.Required, "The contents' SHA-256 in hex, with commas between.")],
            typeof(LackingFiles),
            arguments => new LackingFilesCommand(arguments.Required("name"), arguments.Required("digests").Split(','))
        )
        {
            Changes = true,
        };

    public static CommandDefinition Status { get; } =
        new(
            "sweep",
            "status",
            "Show a sweep's progress, speed, time left and best config.",
            [Name],
            typeof(SweepStatus),
            arguments => new StatusCommand(arguments.Required("name"))
        )
        {
            Example = "paper",
        };

    public static CommandDefinition Watch { get; } =
        Status with
        {
            Verb = "watch",
            Help = "Follow a sweep until it finishes or is cancelled.",
            Create = arguments => new StatusCommand(arguments.Required("name"), Watching: true),
            Follow = (arguments, reply) => ((SweepStatus)reply).IsOver ? null : arguments,
            Text = reply => ((SweepStatus)reply).ToLine(),
            Notices = reply => ((SweepStatus)reply).Notices ?? [],
            AnswerTime = 3 * OperatorContext.ShortWait,
        };

    public static CommandDefinition Export { get; } =
        new(
            "sweep",
            "export",
            "Write a sweep's results folder, finished or not.",
            [
                Name,
                new("out", ArgumentKind.Required, "A folder on the coordinator's machine."),
                new("policies", ArgumentKind.Optional, "best (at most 100) or all."),
            ],
            typeof(Notice),
            arguments => new ExportCommand(
                arguments.Required("name"),
                arguments.Required("out"),
                arguments.Choice<PolicyChoice>("policies") ?? PolicyChoice.Best
            )
        )
        {
            FillsFolder = true,
        };

    public static CommandDefinition Logs { get; } =
        new(
            "sweep",
            "logs",
            "Show the end of what a run has printed. The default is a failed run.",
            [Name, Config, Seed],
            typeof(RunLog),
            arguments => new LogsCommand(
                arguments.Required("name"),
                arguments.Optional("config"),
                arguments.Whole("seed", 0, long.MaxValue)
            )
        )
        {
            Example = "dqn --config dqn-3f2a --seed 2",
        };

    public static CommandDefinition Checkpoint { get; } =
        new(
            "sweep",
            "checkpoint",
            "Write a trained agent, as it saved itself. The default is the best run so far.",
            [
                Name,
                Config,
                Seed,
                new("out", ArgumentKind.Required, "A new or empty folder."),
                new("at", ArgumentKind.Optional, "Refuse unless the run stands at these hands or steps."),
                new("full-key-only", ArgumentKind.Switch, "Refuse an agent that came from a worker key."),
            ],
            typeof(Notice),
            arguments => new CheckpointCommand(
                arguments.Required("name"),
                arguments.Optional("config"),
                arguments.Whole("seed", 0, long.MaxValue),
                arguments.Required("out")
            )
            {
                At = arguments.Whole("at", 0, long.MaxValue),
                FullKeyOnly = arguments.Switch("full-key-only"),
            }
        )
        {
            FillsFolder = true,
            Example = "dqn --config dqn-3f2a --seed 2 --out agent",
        };

    public static IReadOnlyList<CommandDefinition> All { get; } =
    [
        Submit,
        new("sweep", "list", "List the sweeps with their progress.", [], typeof(SweepList), _ => new ListCommand()),
        Status,
        Watch,
        new(
            "sweep",
            "runs",
            "List a sweep's runs, best config first.",
            [
                Name,
                new(
                    "status",
                    ArgumentKind.Optional,
                    "Only those that are running, unfinished, finished, pruned or failed."
                ),
                Limit("runs", 1000),
            ],
            typeof(RunList),
            RunsOf
        )
        {
            Example = "paper --status failed",
        },
        new(
            "sweep",
            "regret",
            "List a run's worst cells at its latest checkpoint. The default is the best run so far.",
            [Name, Config, Seed, Limit("cells", 20)],
            typeof(RegretList),
            arguments => new RegretCommand(
                arguments.Required("name"),
                arguments.Optional("config"),
                arguments.Whole("seed", 0, long.MaxValue),
                (int)(arguments.Whole("limit", 1, MostRows) ?? 20)
            )
        )
        {
            Example = "paper --config cem --seed 3",
        },
        StateChange("pause", "Checkpoint a sweep and give it no more work until it is resumed.", SweepState.Paused),
        StateChange("resume", "Carry on with a paused or cancelled sweep.", SweepState.Running),
        StateChange(
            "cancel",
            "Checkpoint a sweep and end it, for those who wait on it too. Its work is kept.",
            SweepState.Cancelled
        ),
        new(
            "sweep",
            "delete",
            "Remove a sweep and all of its runs from the store.",
            [Name],
            typeof(Notice),
            arguments => new DeleteCommand(arguments.Required("name"))
        )
        {
            Changes = true,
            Example = "paper",
        },
        new(
            "sweep",
            "prune",
            "Drop the runs that a finished sweep's file no longer names.",
            [
                Name,
                new("checkpoints", ArgumentKind.Switch, "Also drop the checkpoints of all learners but the winners."),
            ],
            typeof(Notice),
            arguments => new PruneCommand(arguments.Required("name"), arguments.Switch("checkpoints"))
        )
        {
            Changes = true,
            Example = "dqn --checkpoints",
        },
        Export,
        Logs,
        Checkpoint,
        new(
            "cluster",
            "show",
            "List the nodes with their status and work.",
            [],
            typeof(ClusterView),
            _ => new ShowClusterCommand()
        ),
        new("cluster", "leave", "Have a node hand back its work and exit.", [Address], typeof(Notice), arguments =>
            DismissCommand.For(arguments.Required("address"), leave: true)
        )
        {
            Changes = true,
            Example = "127.0.0.1:4054",
        },
        new(
            "cluster",
            "down",
            "Remove a node at once. If it is alive, it joins again.",
            [Address],
            typeof(Notice),
            arguments => DismissCommand.For(arguments.Required("address"), leave: false)
        )
        {
            Changes = true,
            Example = "127.0.0.1:4054",
        },
        new(
            "cluster",
            "down-unreachable",
            "Remove every unreachable node at once.",
            [],
            typeof(Notice),
            _ => new DownUnreachableCommand()
        )
        {
            Changes = true,
        },
        new(
            "cluster",
            "revoke",
            "Refuse a worker key from now on, and cut off its workers.",
            [new("id", ArgumentKind.Required, "The key's id, or one of its workers as 'cluster show' lists it.")],
            typeof(Notice),
            arguments => new RevokeCommand(arguments.Required("id"))
        )
        {
            Changes = true,
            Example = "3fa90c17",
        },
        new(
            "actor",
            "hierarchy",
            "Show the coordinator's tree of actors.",
            [],
            typeof(ActorTree),
            _ => new HierarchyCommand()
        ),
        new(
            "log",
            "tail",
            "Show the coordinator's latest log lines.",
            [
                Limit("lines", 50),
                new("follow", ArgumentKind.Switch, "Keep showing new lines."),
                new("after", ArgumentKind.Optional, "Only lines after this number, which a reply gives as 'last'."),
            ],
            typeof(LogLines),
            arguments => new TailCommand(
                (int)(arguments.Whole("limit", 1, MostRows) ?? 50),
                arguments.Whole("after", 0, long.MaxValue)
            )
        )
        {
            Example = "--follow",
            AnswerTime = Watch.AnswerTime,
            Follow = (arguments, reply) =>
                arguments.Switch("follow")
                    ? arguments.With("after", ((LogLines)reply).Last.ToString(CultureInfo.InvariantCulture))
                    : null,
        },
    ];

    private static OperatorCommand RunsOf(CommandArguments arguments)
    {
        var name = arguments.Required("name");
        var limit = (int)(arguments.Whole("limit", 1, MostRows) ?? 1000);
        return arguments.Choice<StatusChoice>("status") == StatusChoice.Running
            ? new RunningRunsCommand(name, limit)
            : new RunsCommand(name, arguments.Choice<RunStatus>("status"), limit);
    }

    private static ArgumentDefinition Limit(string things, int standard) =>
        new("limit", ArgumentKind.Optional, $"At most this many {things}; {standard} by default.");

    private static CommandDefinition StateChange(string verb, string help, SweepState state) =>
        new("sweep", verb, help, [Name], typeof(SweepStatus), arguments => new SetStateCommand(
            arguments.Required("name"),
            state
        ))
        {
            Changes = true,
            Example = "paper",
        };
}
