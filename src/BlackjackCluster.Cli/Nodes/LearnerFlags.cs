using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Nodes;

/// <summary>The options that let a node run users' own learners.</summary>
internal sealed class LearnerFlags
{
    private readonly Option<bool> allow = new("--allow-commands")
    {
        Description = "Run the commands of any sweep that is submitted. Whoever has the key can then run code here.",
    };

    private readonly Option<string[]> gpus = CommonOptions.Parsed(
        "--gpus",
        "0,1,...",
        "GPUs to deal out to learners, one each, through CUDA_VISIBLE_DEVICES.",
        ReadGpus
    );

    public LearnerFlags(Command command)
    {
        command.Add(allow);
        command.Add(gpus);
    }

    public CommandPermissions Read(ParseResult parsed) =>
        new(parsed.GetValue(allow) ? [Abilities.AnyCommand] : [], parsed.GetValue(gpus) ?? []);

    private static string[] ReadGpus(string text)
    {
        var names = text.Split(',', StringSplitOptions.TrimEntries);
        if (!names.All(name => IsNumber(name) || IsUuid(name)))
            throw new BadInputException("List GPUs by their numbers, such as 0,1, or by their GPU- or MIG- ids.");
        return names;

        static bool IsNumber(string name) => name.Length > 0 && name.All(char.IsAsciiDigit);

        static bool IsUuid(string name) => name.Split('-') is ["GPU" or "MIG", { Length: > 0 }, ..];
    }
}
