using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The arguments that say which sweep to run.</summary>
internal sealed class SweepFlags
{
    private readonly Argument<string> file = new("SWEEP")
    {
        Description = $"A YAML file, or a preset: {string.Join(", ", Presets.Names)}.",
    };
    private readonly Option<string> seeds = new("--seeds")
    {
        Description = "Seeds in place of the file's, such as 1..30 or 1,2,3.",
        HelpName = "SEEDS",
    };
    private readonly Option<string> name = new("--name")
    {
        Description = "A name in place of the file's.",
        HelpName = "NAME",
    };
    private readonly Option<string> files = new("--files")
    {
        Description = "The folder that a command's files are shipped from. The default is the sweep file's.",
        HelpName = "DIR",
    };
    private readonly Option<Placement> placement = CommonOptions.Choice<Placement>(
        "--placement",
        "How work is handed out. It changes no result. The default is auto."
    );

    public SweepFlags(Command command)
    {
        file.CompletionSources.Add([.. Presets.Names]);
        command.Add(file);
        command.Add(seeds);
        command.Add(name);
        command.Add(files);
        command.Add(placement);
    }

    public Sweep Load(ParseResult parsed) =>
        SweepFile.Load(
            parsed.GetRequiredValue(file),
            new SweepOverrides(parsed.GetValue(name), parsed.GetValue(seeds), parsed.GetValue(files))
        );

    public Placement Placement(ParseResult parsed) => parsed.GetValue(placement);
}
