using System.Runtime.InteropServices;
using System.Text;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Native;

/// <summary>
/// Grading by the exam. The caller waits for the exam, starts a sitting, answers its rows until none are left, takes
/// the grade and ends the sitting. A sitting crosses as a handle.
/// </summary>
internal static unsafe class ExamExports
{
    /// <summary>Only the exam that was last asked for is kept, since each takes some 40 MB.</summary>
    private static PendingExam? latest;

    private static CancellationTokenSource? solving;

    /// <summary>
    /// Waits a moment for the exam, and writes the share of it that is solved. Returns 1 once it is there.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_wait")]
    public static int Wait(int game, int milliseconds, double* share) =>
        Reply.Guard(() =>
        {
            var pending = PendingFor(game);
            var isOver = pending.Wait(milliseconds);
            *share = pending.Share;
            return isOver ? 1 : Reply.Ok;
        });

    /// <summary>Stops solving, and returns once no thread is at it.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_cancel")]
    public static int Cancel() =>
        Reply.Guard(() =>
        {
            DropExam();
            return Reply.Ok;
        });

    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_sit")]
    public static int Sit(int game, nint* sitting) =>
        Reply.Guard(() =>
        {
            *sitting = GCHandle.ToIntPtr(GCHandle.Alloc(PendingFor(game).Exam.Sit()));
            return Reply.Ok;
        });

    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_end")]
    public static int End(nint sitting)
    {
        GCHandle.FromIntPtr(sitting).Free();
        return Reply.Ok;
    }

    /// <summary>Returns the number of rows to answer next.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_count")]
    public static int Count(nint sitting) => SittingAt(sitting).Rows.Length;

    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_rows")]
    public static int Rows(int game, nint sitting, long* observations, byte* masks) =>
        Reply.Guard(() =>
        {
            var shoe = OpenGame.Numbered(game).Shoe!;
            var rows = SittingAt(sitting).Rows;
            for (var row = 0; row < rows.Length; row++)
                shoe.Write(rows[row], observations + row * ShoeView.Columns, masks + row * shoe.Observations.Actions);
            return Reply.Ok;
        });

    /// <summary>Answers with the probabilities, or with the actions if there are none.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_answer")]
    public static int Answer(int game, nint sitting, long* actions, double* probabilities) =>
        Reply.Guard(() =>
        {
            var exam = SittingAt(sitting);
            var rows = exam.Rows.Length;
            if (probabilities is null)
                exam.AnswerActions(new ReadOnlySpan<long>(actions, rows));
            else
                exam.AnswerProbabilities(
                    new ReadOnlySpan<double>(probabilities, rows * OpenGame.Numbered(game).Actions)
                );
            return Reply.Ok;
        });

    /// <summary>
    /// Answers every batch by the files of a <see cref="PolicyRequest"/>, and replies with notes on them.
    /// Without a sitting it only reads them.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_files")]
    public static int AnswerByFiles(int game, nint sitting, byte* request, int length) =>
        Reply.Guard(() =>
        {
            var rules = OpenGame.Numbered(game).Rules.Shoe!;
            var file = PolicyRequest.ReadSystem(Encoding.UTF8.GetString(request, length), rules);
            if (sitting != 0)
                SittingAt(sitting).AnswerAll(new CountingPlayer(file.System, rules));
            return Reply.With(string.Join('\0', file.Notes));
        });

    /// <summary>Replies with the metrics as JSON.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_exam_grade")]
    public static int Grade(nint sitting) =>
        Reply.Guard(() =>
        {
            var grade = SittingAt(sitting).Grade();
            return Reply.With(
                Json.Object(json =>
                {
                    foreach (var (name, value) in grade.Metrics.Append(("illegal_picks", grade.IllegalPicks)))
                    {
                        if (double.IsFinite(value))
                            json.WriteNumber(name, value);
                        else
                            json.WriteNull(name);
                    }
                })
            );
        });

    private static ExamSitting SittingAt(nint handle) => (ExamSitting)GCHandle.FromIntPtr(handle).Target!;

    private static PendingExam PendingFor(int game)
    {
        var rules = OpenGame.Numbered(game).Rules.Shoe!;
        if (latest?.Rules != rules)
        {
            DropExam();
            solving = new CancellationTokenSource();
            latest = new PendingExam(rules, solving.Token);
        }

        return latest;
    }

    private static void DropExam()
    {
        solving?.Cancel();
        latest?.Wait(Timeout.Infinite);
        solving?.Dispose();
        (latest, solving) = (null, null);
    }
}
