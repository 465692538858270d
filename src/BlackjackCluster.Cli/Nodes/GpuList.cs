using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Nodes;

/// <summary>Works out which GPUs a node deals out to its learners, in the words of <c>CUDA_VISIBLE_DEVICES</c>.</summary>
internal static class GpuList
{
    public const string Variable = "CUDA_VISIBLE_DEVICES";

    /// <summary>
    /// A batch system sets the variable to the GPUs that a job may use. Numbers then count within that list, as they do
    /// for CUDA itself, so no learner leaves the job's allocation.
    /// </summary>
    /// <param name="chosen">The value of <c>--gpus</c>, if it was given.</param>
    /// <param name="inherited">The value of the variable, if it is set.</param>
    public static string[] Of(string? chosen, string? inherited)
    {
        // CUDA reads the variable up to the first entry that is no GPU, such as -1.
        string[] visible = [.. Entries(inherited ?? "").TakeWhile(IsGpu)];
        if (chosen is null)
            return visible;
        var names = Entries(chosen);
        if (!names.All(IsGpu))
            throw new BadInputException(
                $"--gpus {chosen}: list GPUs by their numbers, such as 0,1, or by their GPU- or MIG- ids."
            );
        return inherited is null
            ? names
            : Array.ConvertAll(names, name => Within(visible, name) ?? throw Outside(name));

        BadInputException Outside(string name) =>
            new(
                $"--gpus {chosen}: {name} is not among the GPUs of {Variable}={inherited}. "
                    + "Numbers count from 0 within that list. Leave --gpus out to use all of it."
            );
    }

    private static string? Within(string[] visible, string name) =>
        int.TryParse(name, out var place) ? visible.ElementAtOrDefault(place) : Array.Find(visible, name.Equals);

    private static string[] Entries(string list) => list.Split(',', StringSplitOptions.TrimEntries);

    private static bool IsGpu(string name) =>
        (name.Length > 0 && name.All(char.IsAsciiDigit)) || name.Split('-') is ["GPU" or "MIG", { Length: > 0 }, ..];
}
