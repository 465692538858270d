using System.Diagnostics;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Reports.TensorBoard;

namespace BlackjackCluster.Cli.Commands;

/// <summary>Keeps a running sweep's TensorBoard files up to date, until it is disposed.</summary>
internal sealed class TensorBoardFeed : IAsyncDisposable
{
    /// <summary>A large sweep is slow to read, and this keeps that to a twentieth of one thread.</summary>
    private const int PausePerWork = 20;

    private static readonly TimeSpan LeastPause = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource stop = new();
    private readonly Task feeding;

    public TensorBoardFeed(TensorBoardFolder folder, Store store, string sweep) =>
        feeding = Task.Run(() => FeedAsync(folder, store, sweep));

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await feeding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }

    private async Task FeedAsync(TensorBoardFolder folder, Store store, string sweep)
    {
        string? reported = null;
        var (work, earlierWork) = (TimeSpan.Zero, TimeSpan.Zero);
        while (true)
        {
            // One slow reading, such as the first with its compiling, does not lengthen the pause.
            await Task.Delay(LeastPause + (PausePerWork * (work < earlierWork ? work : earlierWork)), stop.Token);
            var clock = Stopwatch.StartNew();
            try
            {
                folder.Grow(store.Results(sweep));
            }
            catch (Exception error)
            {
                // The sweep matters more than its plots, which are written whole at its end.
                if (error.Message != reported)
                    Output.Note($"{sweep}: the TensorBoard files lag behind. {error.Message}");
                reported = error.Message;
            }

            (work, earlierWork) = (clock.Elapsed, work);
        }
    }
}
