using System.Diagnostics;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>
/// Starts guard.sh, which sees to it that nothing of a learner outlives its worker. A shell cannot ask to adopt
/// orphans, so bjc starts itself, asks, and becomes the shell. That also keeps the guard out of reach of <c>killall
/// bjc</c>.
/// </summary>
internal static class LearnerGuard
{
    /// <summary>The one argument that makes bjc call <see cref="Become"/>.</summary>
    public const string Verb = "learner-guard";

    public static ProcessStartInfo StartInfo(string folder)
    {
        var program = Environment.ProcessPath!;
        var isSharedHost = Path.GetFileNameWithoutExtension(program) == "dotnet";
        string[] arguments = isSharedHost ? [Environment.GetCommandLineArgs()[0], Verb] : [Verb];
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = "/",
        };
        start.Environment["LEARNER_FOLDER"] = folder;

        // The runtime's diagnostic sockets would be left in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }

    public static void Become()
    {
        // Process lists show the script, and need not show its comments.
        var lines = EmbeddedText.Read(typeof(LearnerGuard), "guard.sh").Split('\n');
        var script = string.Join('\n', lines.Where(line => !line.TrimStart().StartsWith('#')));
        Posix.LeadNewSession();
        Posix.Become("/bin/sh", Verb, "-c", script, "sh");
    }

    /// <summary>The file that the guard runs. Every word is quoted, so the shell reads nothing into any.</summary>
    public static string StartScript(string workingFolder, IEnumerable<string> command) =>
        $"cd {Quoted(workingFolder)} && exec {string.Join(' ', command.Select(Quoted))}\n";

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
