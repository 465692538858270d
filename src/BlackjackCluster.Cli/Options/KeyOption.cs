using System.CommandLine;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Trust;

namespace BlackjackCluster.Cli.Options;

internal sealed class KeyOption : Option<string>
{
    public KeyOption()
        : base("--key")
    {
        Description = "The key file (or BJC_KEY). The default is bjc/key.pem in the user's settings folder.";
        HelpName = "FILE";
    }

    public bool IsDefaultAndMissing(ParseResult parsed) => Named(parsed) is null && !File.Exists(KeyFile.DefaultPath);

    public string PathOf(ParseResult parsed) => Named(parsed) ?? KeyFile.DefaultPath;

    public ClusterKey Load(ParseResult parsed) => KeyFile.Load(PathOf(parsed));

    /// <exception cref="IOException">The file can neither be read nor made.</exception>
    public ClusterKey LoadOrCreate(ParseResult parsed)
    {
        var path = PathOf(parsed);
        if (KeyFile.TryCreate(path))
            Output.Note($"Made the key file {path}. To add a machine, copy it there.");
        return KeyFile.Load(path);
    }

    /// <summary>
    /// For a process that needs no peer. A home folder that is missing or read-only does not stop it.
    /// </summary>
    public ClusterKey LoadOrImprovise(ParseResult parsed)
    {
        try
        {
            return LoadOrCreate(parsed);
        }
        catch (IOException) when (Named(parsed) is null)
        {
            Output.Note(
                $"There can be no key file at {KeyFile.DefaultPath}, so this process has a key of its own. "
                    + "For other commands to reach it, name a file with --key."
            );
            return KeyFile.Unsaved();
        }
    }

    /// <summary>A worker key, or what the full key makes of itself. Only the default file is made if missing.</summary>
    public WorkerKey LoadForDialling(ParseResult parsed) =>
        WorkerKey.TryLoad(PathOf(parsed)) ?? WorkerKey.Of(Named(parsed) is null ? LoadOrCreate(parsed) : Load(parsed));

    private string? Named(ParseResult parsed) => CommonOptions.FlagOrVariable(parsed.GetValue(this), "BJC_KEY");
}
