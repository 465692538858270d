using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>
/// Solves what the grades of some configs need before their runs start, so that the wait has a progress bar.
/// </summary>
internal static class Preparation
{
    public static void Await(IEnumerable<Config> configs, CancellationToken interrupt)
    {
        foreach (var problem in configs.Select(config => config.Problem).Distinct())
        {
            using var progress = new ProgressLine();
            problem.Prepare((work, share) => progress.Show(share, $"{work}: {100 * share:F0}%", work), interrupt);
        }
    }
}
