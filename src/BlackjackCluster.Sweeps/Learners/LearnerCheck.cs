using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>Finds out whether a learner gives the same results every time, and after a resume.</summary>
internal sealed class LearnerCheck(RunSpec spec, byte[] bundle, int generations, CancellationToken interrupt)
{
    private readonly CellTable cells = CellTable.For(Rules.Parse(spec.Rules));

    /// <summary>The first generation that differs with the likely cause, or null if all agree.</summary>
    /// <exception cref="LearnerException">The learner fails.</exception>
    public string? FirstDifference()
    {
        using var slot = new LearnerSlot(gpu: null);
        var expected = Train(Started(slot)).ToList();

        // A new process imports the script again, and may draw other numbers as it does.
        slot.Dispose();
        if (Compare(expected, Train(Started(slot))) is { } again)
            return $"{again} when it is run again. It draws on something that bjc does not seed, such as the clock, "
                + "a generator of its own, or chance that is drawn as the script is imported.";
        if (Compare(expected, TrainWithResumes(slot)) is { } resumed)
            return $"{resumed} after a resume. Some of its state is not in the agent, or is lost by save and load.";
        if (Compare(expected.TakeLast(1), [TrainUndisturbed(Started(slot))]) is { } undisturbed)
            return $"{undisturbed} when its policy is not asked for on the way. Its policy method changes the agent.";
        return null;
    }

    private static string? Compare(IEnumerable<Outcome> expected, IEnumerable<Outcome> actual)
    {
        foreach (var (first, second) in expected.Zip(actual))
        {
            if (first.DifferenceFrom(second) is { } what)
                return $"generation {first.Generation} differs in {what}";
        }

        return null;
    }

    private LearnerClient Started(LearnerSlot slot)
    {
        var learner = slot.BeginRun(spec.Command, () => bundle, interrupt);
        learner.Start(spec, 0, 0, interrupt);
        return learner;
    }

    private IEnumerable<Outcome> Train(LearnerClient learner)
    {
        yield return OutcomeOf(learner, new Trained(0, []));
        while (learner.Generation < generations)
            yield return OutcomeOf(learner, learner.Train(interrupt));
    }

    private Outcome TrainUndisturbed(LearnerClient learner)
    {
        while (learner.Generation < generations - 1)
            learner.Train(interrupt);
        return OutcomeOf(learner, learner.Train(interrupt));
    }

    /// <summary>It resumes after every generation, each time in a new process.</summary>
    private IEnumerable<Outcome> TrainWithResumes(LearnerSlot slot)
    {
        var learner = Started(slot);
        yield return OutcomeOf(learner, new Trained(0, []));
        for (var done = 1; done <= generations; done++)
        {
            var trained = learner.Train(interrupt);
            yield return OutcomeOf(learner, trained);
            learner.Save(interrupt);
            var agent = File.ReadAllBytes(learner.ArchivePath);
            var output = File.Exists(learner.OutputPath) ? File.ReadAllBytes(learner.OutputPath) : null;
            learner = slot.BeginRun(spec.Command, () => bundle, interrupt);
            File.WriteAllBytes(learner.ArchivePath, agent);
            if (output is not null)
                File.WriteAllBytes(learner.OutputPath, output);
            learner.Start(spec, done, trained.Hands, interrupt);
        }
    }

    private Outcome OutcomeOf(LearnerClient learner, Trained trained) =>
        new(learner.Generation, trained, LearnerPolicy.Read(cells, learner.Policy(interrupt)).Sha256());

    /// <summary>
    /// Generation 0 is the untrained agent. Saved bytes are left out: equal agents can pickle differently.
    /// </summary>
    private sealed record Outcome(long Generation, Trained Trained, byte[] PolicySha256)
    {
        public string? DifferenceFrom(Outcome other)
        {
            if (Trained.Hands != other.Trained.Hands)
                return "its hands";
            if (!PolicySha256.AsSpan().SequenceEqual(other.PolicySha256))
                return "its policy";
            var mine = Trained.Metrics.Except(other.Trained.Metrics);
            var theirs = other.Trained.Metrics.Except(Trained.Metrics);
            return mine.Concat(theirs).FirstOrDefault() is { } metric ? $"its metric '{metric.Name}'" : null;
        }
    }
}
