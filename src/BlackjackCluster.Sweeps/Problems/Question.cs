namespace BlackjackCluster.Sweeps.Problems;

/// <summary>Puts a question to a learner's policy, and returns an answer that has one of the question's sizes.</summary>
internal delegate byte[] AskPolicy(Question question);

/// <summary>A batch of rows. The answer has a byte for each row's action, or a double for each action of each row.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Actions">The number of actions.</param>
/// <param name="Rows">The file from which the learner reads the rows, or null for the problem's fixed rows.</param>
internal sealed record Question(int Count, int Actions, byte[]? Rows = null)
{
    public long BytesOfProbabilities => (long)Count * Actions * sizeof(double);

    /// <exception cref="WrongAnswerException">No answer has this size.</exception>
    public void CheckSize(long bytes)
    {
        if (bytes != Count && bytes != BytesOfProbabilities)
            throw new WrongAnswerException(
                $"The learner's policy has {bytes:N0} bytes. Write {Count:N0} for actions, "
                    + $"or {BytesOfProbabilities:N0} for probabilities."
            );
    }
}

/// <summary>What a learner has answered is not a policy. The message is for its author.</summary>
internal sealed class WrongAnswerException(string cause) : Exception(cause);
