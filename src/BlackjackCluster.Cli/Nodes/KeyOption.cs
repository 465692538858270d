using System.CommandLine;
using BlackjackCluster.Cluster;

namespace BlackjackCluster.Cli;

internal sealed class KeyOption : Option<string>
{
    public KeyOption()
        : base("--key") =>
        (Description, HelpName) = (
            "The key file (or BJC_KEY). The default is bjc/key.pem in the user's settings folder.",
            "FILE"
        );

    public bool IsDefaultAndMissing(ParseResult parsed) => Named(parsed) is null && !File.Exists(KeyFile.DefaultPath);

    public ClusterKey Load(ParseResult parsed) => KeyFile.Load(Named(parsed) ?? KeyFile.DefaultPath);

    public ClusterKey LoadOrCreate(ParseResult parsed)
    {
        var path = Named(parsed) ?? KeyFile.DefaultPath;
        if (KeyFile.TryCreate(path))
            Output.Note($"Made the key file {path}. To add a machine, copy it there.");
        var key = KeyFile.Load(path);
        if (KeyFile.IsReadableByAll(path))
            Output.Note($"warning: every user of this machine can read the key file. Run: chmod 600 {path}");
        return key;
    }

    private string? Named(ParseResult parsed) => CommonOptions.FlagOrVariable(parsed.GetValue(this), "BJC_KEY");
}
