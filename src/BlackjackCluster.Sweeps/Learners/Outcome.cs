using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// What a learner shows of itself at a pause, as texts under names that fit into a message. Its saved bytes are left
/// out, since equal agents can pickle differently.
/// </summary>
internal static class Outcome
{
    public static Dictionary<string, string> Of(
        LearnerClient learner,
        IEnumerable<NamedNumber> numbers,
        CancellationToken abandon
    )
    {
        Dictionary<string, string> outcome = new()
        {
            [$"its {learner.Problem.Unit}"] = $"{learner.Hands} after {learner.Generation}",
            ["its policy"] = Convert.ToHexString(learner.Grade(abandon).PolicySha256()),
        };
        foreach (var number in numbers)
            outcome[$"its metric '{number.Name}'"] = number.ToString();
        return outcome;
    }

    public static IEnumerable<string> Differences(Dictionary<string, string> one, Dictionary<string, string> other) =>
        one.Keys.Union(other.Keys).Where(name => one.GetValueOrDefault(name) != other.GetValueOrDefault(name));
}
