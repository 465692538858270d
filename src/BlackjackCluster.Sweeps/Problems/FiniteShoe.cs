using System.Runtime.InteropServices;
using System.Security.Cryptography;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Shoes;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>
/// Blackjack from a finite shoe, with bets and insurance. A policy is graded by the <see cref="Exam"/>.
/// </summary>
internal sealed class FiniteShoe : Problem
{
    public const string Win = "win";
    public const string GainShare = "gain_share";

    private const int WaitMilliseconds = 100;

    private static readonly string[] Names =
    [
        .. new ExamGrade(0, 0, 0, 0, 0, 0, 0, 0, 0).Metrics.Select(metric => metric.Name),
        "illegal_picks",
    ];

    private static readonly RecentCache<ShoeRules, PendingExam> Exams = new(4, rules => new PendingExam(rules));
    private static readonly RecentCache<ShoeRules, Policy> Charts = new(16, BasicChart.For);

    /// <exception cref="BadInputException">There is no exam for these rules.</exception>
    public FiniteShoe(ShoeRules rules)
    {
        Exam.RequireGradable(rules);
        Rules = rules;
    }

    public ShoeRules Rules { get; }

    public override string Id => field ??= Rules.ToString();

    public override IReadOnlyList<string> IdParts => [$"rules={Id}", $"exam={Exam.Version}"];

    public override string Yaml => Id.Contains('=') ? $"\"{Id}\"" : Id;

    /// <summary>A grade can take seconds, so few points are graded, and none while a run is still very short.</summary>
    public override CurveGrid GradedPoints => new(First: 100_000, PerDecade: 2);

    public override IReadOnlyList<string> StoredMetrics => Names;

    /// <summary>The share of the possible gain compares configs under different rules.</summary>
    public override IReadOnlyList<Objective> Rankings =>
        [
            new(Win, Maximizes: true) { RankBy = Win },
            new(GainShare, Maximizes: true) { RankBy = GainShare, Title = "gain share" },
        ];

    public override IReadOnlyList<Method> Methods => ShoeMethods.All;

    public override long PolicyFileBytes => 1000;

    public override string? RefusalOf(Objective objective) =>
        objective is { Metric: "score", Maximizes: true }
            ? "score also grows with a loss, so the worst player would have the most. Use win or gain_share."
            : null;

    public override void Prepare(Action<string, double> onProgress, CancellationToken cancellation)
    {
        var exam = Exams.Get(Rules);
        while (!exam.Wait(WaitMilliseconds))
        {
            // Reading a solved exam is quick, and is always waited for.
            if (double.IsNaN(exam.Share))
                continue;
            onProgress($"Solving the exam for {Rules}, once for this machine", exam.Share);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public override Grade Grade(AskPolicy ask)
    {
        var sitting = Exams.Get(Rules).Exam.Sit();
        var observations = new Observations(Rules);
        List<byte[]> answers = [];
        while (!sitting.Rows.IsEmpty)
        {
            var question = new Question(sitting.Rows.Length, observations.Actions, FileOf(sitting.Rows, observations));
            answers.Add(ask(question));
            Answer(sitting, question, answers[^1]);
        }

        return GradeOf(sitting, () => Digest(answers));
    }

    public override ITrainable Untrained(Settings settings, long seed) =>
        ShoeMethods.Create(settings, Rules, Charts.Get(Rules), seed);

    public override Grade Grade(ITrainable optimizer)
    {
        var player = ((IShoeOptimizer)optimizer).CurrentPlayer();
        return GradeOf(Exams.Get(Rules).Exam.Sit().AnswerAll(player), () => SHA256.HashData(optimizer.State.Save()));
    }

    /// <summary>
    /// For each row, a byte for each column of the observation, and then one for each action of the mask.
    /// </summary>
    private static byte[] FileOf(ReadOnlySpan<ShoeView> rows, Observations observations)
    {
        var width = ShoeView.Columns + observations.Actions;
        var file = new byte[rows.Length * width];
        for (var row = 0; row < rows.Length; row++)
        {
            var bytes = file.AsSpan(row * width, width);
            observations.Write(rows[row], bytes);
            var mask = observations.Mask(rows[row]);
            for (var action = 0; action < observations.Actions; action++)
                bytes[ShoeView.Columns + action] = (byte)((mask >> action) & 1);
        }

        return file;
    }

    private static void Answer(ExamSitting sitting, Question question, byte[] answer)
    {
        try
        {
            if (answer.Length != question.Count)
                sitting.AnswerProbabilities<double>(MemoryMarshal.Cast<byte, double>(answer));
            else if (answer.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)(question.Actions - 1)) is >= 0 and var row)
                throw new BadInputException($"The policy picks {answer[row]}, which is no action, in row {row}.");
            else
                sitting.AnswerActions(Array.ConvertAll(answer, action => (long)action));
        }
        catch (BadInputException error)
        {
            throw new WrongAnswerException(error.Message);
        }
    }

    private static byte[] Digest(List<byte[]> answers)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        answers.ForEach(hash.AppendData);
        return hash.GetHashAndReset();
    }

    private Grade GradeOf(ExamSitting sitting, Func<byte[]> digest)
    {
        var grade = sitting.Grade();
        return new Grade([.. grade.Metrics.Select(metric => metric.Value), grade.IllegalPicks], digest)
        {
            Profile = () => CounterProfile.Of(sitting.Answers, Charts.Get(Rules)).ToByteArray(),
        };
    }
}
