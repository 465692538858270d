using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// The files of a sweep's commands reach the store before the sweep's own event, which relies on them.
/// </summary>
internal static class ShippedBundles
{
    /// <summary>
    /// Any coordinator may do this, in any term: files are named by their content, so they replace nothing. They are too
    /// large for a message to the leader.
    /// </summary>
    /// <exception cref="BadInputException">A listing is damaged, or a content is neither sent nor stored.</exception>
    public static void Save(Sweep sweep, Shipment shipment, Database database)
    {
        var needed = Shipping(sweep).Select(command => command.Digest).ToHashSet();
        using var connection = database.Open();
        var stored = new StoredFiles(connection, sweep.Name);
        try
        {
            var bundles = shipment.Unpack(stored.Content).Where(bundle => needed.Contains(bundle.Digest)).ToList();
            using var transaction = database.Begin(connection);
            bundles.ForEach(stored.Put);
            transaction.Commit();
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException($"{error.Message} Use 'bjc sweep submit FILE', beside them.");
        }
    }

    /// <exception cref="BadInputException">It may have no commands, or some files are missing.</exception>
    public static void Check(Sweep sweep, SubmitSweep request, Database database)
    {
        if (!sweep.Commands.Any())
            return;
        if (!request.MayHaveCommands)
            throw new BadInputException(
                "pbm has no authentication, so it cannot submit commands. Use 'bjc sweep submit'."
            );
        using var connection = database.Open();
        var stored = new StoredFiles(connection, sweep.Name);
        if (Shipping(sweep).FirstOrDefault(command => !stored.HasWhole(command.Digest)) is { } lacking)
            throw new BadInputException(
                $"The files of '{lacking}' were not sent along. Use 'bjc sweep submit FILE', beside them."
            );
    }

    private static IEnumerable<LearnerCommand> Shipping(Sweep sweep) =>
        sweep.Commands.Where(command => command.Digest != FileBundle.Empty.Digest);
}
