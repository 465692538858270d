using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Terminal;

internal static class ExamProgress
{
    /// <summary>
    /// The exam of these rules from the user's cache, or solved with a progress bar if it is not there yet.
    /// </summary>
    public static Exam Get(ShoeRules rules, CancellationToken cancellation = default)
    {
        using var progress = new ProgressLine();
        var gate = new Lock();
        return ExamCache.OfUser.Get(rules, onProgress: Show, cancellation: cancellation);

        void Show(double share)
        {
            lock (gate)
                progress.Show(
                    share,
                    $"Solving the exam for {rules}, once for this machine: {100 * share:F0}%",
                    share < 1 ? "solving" : "done"
                );
        }
    }
}
