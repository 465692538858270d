using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>
/// What the runs of a config work on, and how they are graded. Each subclass is one kind of problem, and is listed in
/// <see cref="ProblemKinds"/>. All problems of a sweep are of one kind, so they have the same metrics and unit.
/// </summary>
/// <remarks>
/// Making a problem must be cheap, since every segment of a run reads one from its id. What has to be solved is solved
/// when a grade first needs it, and is shared through a <see cref="Game.RecentCache{TKey, TValue}"/>.
/// </remarks>
internal abstract class Problem
{
    /// <summary>The text that <see cref="ProblemKinds.Parse"/> reads back, which is also the <c>rules</c> column.</summary>
    public abstract string Id { get; }

    /// <summary>What it adds to the text that config ids hash: all that decides its runs' results.</summary>
    public virtual IReadOnlyList<string> IdParts => [$"rules={Id}"];

    /// <summary>The value of <c>rules</c> in a filled-in sweep file.</summary>
    public virtual string Yaml => Id;

    /// <summary>What budgets count, in the plural. It is the budget's key in sweep files, and its column.</summary>
    public virtual string Unit => "hands";

    /// <summary>Where curves have their points.</summary>
    public virtual CurveGrid Points => new(First: 1000, PerDecade: 20);

    /// <summary>
    /// Those of the <see cref="Points"/> at which the policy is graded. The others hold only what a learner reported.
    /// The last point of a run is always graded.
    /// </summary>
    public virtual CurveGrid GradedPoints => Points;

    /// <summary>The names of a <see cref="Problems.Grade"/>'s values, in their order.</summary>
    public abstract IReadOnlyList<string> StoredMetrics { get; }

    /// <summary>The names of all its metrics, in the order of their columns. See <see cref="SourceOf"/>.</summary>
    public virtual IReadOnlyList<string> Metrics => StoredMetrics;

    /// <summary>The objectives that <c>rank-by</c> chooses from. The first is the default, if there is any.</summary>
    public abstract IReadOnlyList<Objective> Rankings { get; }

    /// <summary>The built-in methods that can work on it.</summary>
    public virtual IReadOnlyList<Method> Methods => [];

    /// <summary>The rough size of a policy's file in a results folder, or 0 if policies get no files.</summary>
    public virtual long PolicyFileBytes => 0;

    public static bool operator ==(Problem? one, Problem? other) => Equals(one, other);

    public static bool operator !=(Problem? one, Problem? other) => !Equals(one, other);

    /// <summary>The stored metric from which <see cref="ValueOf"/> works out this one. Most are stored themselves.</summary>
    public virtual string SourceOf(string metric) => metric;

    /// <summary>A metric's value, from that of its source. The first call may solve the problem.</summary>
    public virtual double ValueOf(string metric, double source) => source;

    /// <summary>The rows that every grade asks about, as a learner is told them at its start. Null if they vary.</summary>
    public virtual string? FixedRowsAsCsv() => null;

    /// <summary>Why configs must not be ranked by this objective, or null.</summary>
    public virtual string? RefusalOf(Objective objective) => null;

    /// <summary>
    /// Waits until what grades need is solved, which the first grade would otherwise do in silence. While that takes
    /// long, it tells <paramref name="onProgress"/> what it waits for and the share that is done.
    /// </summary>
    public virtual void Prepare(Action<string, double> onProgress, CancellationToken cancellation) { }

    /// <summary>Grades a user's learner. It may ask any number of questions, each after the answer to the last.</summary>
    /// <exception cref="WrongAnswerException">An answer is not a policy.</exception>
    public abstract Grade Grade(AskPolicy ask);

    /// <summary>Makes one of its <see cref="Methods"/>.</summary>
    public virtual ITrainable Untrained(Settings settings, long seed) =>
        throw new NotSupportedException($"There is no built-in method for {Id}.");

    /// <summary>Grades what <see cref="Untrained"/> has made, as it stands.</summary>
    /// <exception cref="DivergedException">It has no policy, since its numbers are not finite.</exception>
    public virtual Grade Grade(ITrainable optimizer) =>
        throw new NotSupportedException($"There is no built-in method for {Id}.");

    public sealed override bool Equals(object? obj) => obj is Problem other && other.Id == Id;

    public sealed override int GetHashCode() => Id.GetHashCode(StringComparison.Ordinal);

    public sealed override string ToString() => Id;
}
