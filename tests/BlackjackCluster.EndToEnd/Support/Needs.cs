namespace BlackjackCluster.EndToEnd.Support;

internal static class Needs
{
    /// <summary>Skips the test visibly where the machine lacks something. <c>.ci/run</c> fails on any skip.</summary>
    public static void That(bool present, string what) => Assert.SkipUnless(present, $"This needs {what}.");

    /// <summary>The path of a program that is on the PATH or in one of these folders.</summary>
    public static string Program(string name, params IEnumerable<string> folders)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(folders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        That(path is not null, name);
        return path!;
    }

    public static void Root() => That(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "root on Linux");
}
