using System.Runtime.ExceptionServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>
/// An exam that is read from the user's cache, or solved, on other threads. Any number of callers can wait for it, show
/// its progress, and stop waiting without losing the work.
/// </summary>
internal sealed class PendingExam
{
    // A process that Python has forked has none of the thread pool's threads, so this is a thread of its own.
    private readonly Thread thread;

    private Exam? exam;
    private ExceptionDispatchInfo? failure;

    public PendingExam(ShoeRules rules, CancellationToken cancellation = default)
    {
        Rules = rules;
        thread = new Thread(() => Get(cancellation)) { IsBackground = true };
        thread.Start();
    }

    public ShoeRules Rules { get; }

    /// <summary>The share that is solved, or NaN unless the cache has turned out to lack the exam.</summary>
    public double Share { get; private set; } = double.NaN;

    /// <summary>The exam, once it is there. This throws what kept it from being solved.</summary>
    public Exam Exam
    {
        get
        {
            thread.Join();
            failure?.Throw();
            return exam!;
        }
    }

    /// <summary>Waits, and tells whether the work is over.</summary>
    public bool Wait(int milliseconds) => thread.Join(milliseconds);

    private void Get(CancellationToken cancellation)
    {
        try
        {
            exam = ExamCache.OfUser.Get(Rules, onProgress: share => Share = share, cancellation: cancellation);
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
