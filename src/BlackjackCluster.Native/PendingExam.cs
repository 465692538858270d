using System.Runtime.ExceptionServices;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Native;

/// <summary>An exam that is read or solved on other threads, so that Python can show progress and be interrupted.</summary>
internal sealed class PendingExam : IDisposable
{
    private readonly CancellationTokenSource cancellation = new();

    // A forked child inherits none of the thread pool's threads, so this is a thread of its own.
    private readonly Thread thread;

    private Exam? exam;
    private ExceptionDispatchInfo? failure;

    public PendingExam(ShoeRules rules)
    {
        Rules = rules;
        thread = new Thread(Get) { IsBackground = true };
        thread.Start();
    }

    public ShoeRules Rules { get; }

    /// <summary>The share that is solved.</summary>
    public double Share { get; private set; }

    /// <summary>The exam, or null if it is not there in time.</summary>
    public Exam? Wait(int milliseconds)
    {
        if (!thread.Join(milliseconds))
            return null;
        failure?.Throw();
        return exam;
    }

    public void Dispose()
    {
        cancellation.Cancel();
        thread.Join();
        cancellation.Dispose();
    }

    private void Get()
    {
        try
        {
            exam = ExamCache.OfUser.Get(Rules, onProgress: share => Share = share, cancellation: cancellation.Token);
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
