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
    /// Any coordinator may do this, in any term: a bundle is named by its content, so it replaces nothing. It is too
    /// large for a message to the leader.
    /// </summary>
    /// <exception cref="BadInputException">A bundle is damaged.</exception>
    public static void Save(Sweep sweep, IEnumerable<byte[]> bundles, Database database)
    {
        var needed = Shipping(sweep).Select(command => command.Digest).ToHashSet();
        var digested = bundles.Select(bundle => (Digest: DigestOf(bundle), Bytes: bundle)).ToList();
        using var connection = database.Open();
        using var transaction = database.Begin(connection);
        foreach (var (digest, bytes) in digested.Where(bundle => needed.Contains(bundle.Digest)))
            connection.PutBundle(sweep.Name, digest, bytes);
        transaction.Commit();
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
        if (Shipping(sweep).FirstOrDefault(command => !connection.HasBundle(sweep.Name, command.Digest)) is { } lacking)
            throw new BadInputException(
                $"The files of '{lacking}' were not sent along. Use 'bjc sweep submit FILE', beside them."
            );
    }

    private static IEnumerable<LearnerCommand> Shipping(Sweep sweep) =>
        sweep.Commands.Where(command => command.Digest != FileBundle.EmptyDigest);

    private static string DigestOf(byte[] bundle)
    {
        try
        {
            return FileBundle.DigestOf(bundle);
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(error.Message);
        }
    }
}
