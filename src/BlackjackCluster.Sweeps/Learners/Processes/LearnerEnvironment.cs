namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>A learner's environment variables: the worker's own, with a few changes.</summary>
internal static class LearnerEnvironment
{
    private const string OpenMpThreads = "OMP_NUM_THREADS";

    private static readonly string[] OtherThreadPools =
    [
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "NUMEXPR_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ];

    /// <summary>What leads to the cluster's key or its store.</summary>
    private static readonly string[] Secrets =
    [
        "BJC_KEY",
        "BJC_STORE",
        "BJC_API",
        "PGPASSWORD",
        "PGPASSFILE",
        "PGSERVICEFILE",
        "PGSSLKEY",
        "PGSSLPASSWORD",
    ];

    public static void Apply(IDictionary<string, string?> variables, LearnerFolder folder, string? gpu)
    {
        foreach (var secret in Secrets)
            variables.Remove(secret);

        // A worker that was itself started by a run must not have its learners taken for that run's helpers.
        variables.Remove("BJC_RUN");

        // A worker has a learner on each core already. Whoever sets OpenMP's count means it for the others too.
        variables.TryAdd(OpenMpThreads, "1");
        foreach (var pool in OtherThreadPools)
            variables.TryAdd(pool, variables[OpenMpThreads]);
        variables.TryAdd("PYTHONUNBUFFERED", "1");
        variables.TryAdd("PYTHONHASHSEED", "0");

        // The learner has another working directory, where a relative entry such as .venv/bin would find nothing.
        foreach (var name in (string[])["PATH", "PYTHONPATH"])
        {
            if (variables.TryGetValue(name, out var list) && !string.IsNullOrEmpty(list))
                variables[name] = string.Join(Path.PathSeparator, list.Split(Path.PathSeparator).Select(Absolute));
        }

        variables["BJC_REQUESTS"] = folder.Requests;
        variables["BJC_REPLIES"] = folder.Replies;
        variables["TMPDIR"] = folder.Temporary;
        if (gpu is not null)
            variables["CUDA_VISIBLE_DEVICES"] = gpu;
    }

    private static string Absolute(string entry) => entry is "" or "." ? entry : Path.GetFullPath(entry);
}
