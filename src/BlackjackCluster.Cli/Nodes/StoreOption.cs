using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;

namespace BlackjackCluster.Cli.Nodes;

internal sealed class StoreOption : Option<string>
{
    private const string DefaultStore = "bjc.db";

    public StoreOption(string description = "A SQLite file or a postgres:// URL (or BJC_STORE). The default is bjc.db.")
        : base("--store")
    {
        Description = description;
        HelpName = "S";
    }

    public Store Open(ParseResult parsed, StoreAccess access) => Store.Open(Named(parsed) ?? DefaultStore, access);

    /// <summary>Opens the store for a run of one sweep, once the runs of other sweeps have let go of it.</summary>
    public async Task<Store> OpenInTurnAsync(ParseResult parsed, string sweep, CancellationToken interrupt)
    {
        var location = Named(parsed) ?? DefaultStore;
        StoreHolder? announced = null;
        while (true)
        {
            try
            {
                return Store.Open(location, StoreAccess.Create, sweep);
            }
            catch (StoreInUseException busy) when (busy.Writer?.IsWorthWaitingFor(sweep) == true)
            {
                if (busy.Writer != announced)
                    Output.Note(
                        $"{sweep}: waiting for the run of {busy.Writer.OnlySweep} to end, since it has the store "
                            + $"{location}. To run both at once, name another --store."
                    );
                announced = busy.Writer;
                await Task.Delay(50, interrupt);
            }
        }
    }

    public static bool DefaultExists => File.Exists(DefaultStore);

    public string? Named(ParseResult parsed) => CommonOptions.FlagOrVariable(parsed.GetValue(this), "BJC_STORE");
}
