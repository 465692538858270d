using System.CommandLine;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Scheduling;

namespace BlackjackCluster.Cli.Nodes;

/// <summary>The options that let a node run users' own learners.</summary>
internal sealed class LearnerFlags
{
    private readonly Option<bool> allow = new("--allow-commands")
    {
        Description = "Run the commands of any sweep that is submitted. Whoever has the key can then run code here.",
    };

    private readonly Option<string> gpus = new("--gpus")
    {
        Description = $"GPUs to deal out to learners, one each. The default is those in {GpuList.Variable}.",
        HelpName = "0,1,...",
    };

    public LearnerFlags(Command command)
    {
        command.Add(allow);
        command.Add(gpus);
    }

    public CommandPermissions Read(ParseResult parsed) =>
        new(
            parsed.GetValue(allow) ? [Abilities.AnyCommand] : [],
            GpuList.Of(parsed.GetValue(gpus), Environment.GetEnvironmentVariable(GpuList.Variable))
        );
}
