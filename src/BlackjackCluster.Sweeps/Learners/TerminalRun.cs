using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>One run that has the user's terminal, and no worker to drive it, so that a debugger can stop it.</summary>
internal static class TerminalRun
{
    /// <summary>Runs it in a temporary copy of its shipped files, and returns the learner's exit code.</summary>
    public static int Run(RunSpec spec, FileBundle bundle)
    {
        var folder = new LearnerFolder();
        var start = new ProcessStartInfo("/bin/sh", [folder["start"]]);
        LearnerEnvironment.Apply(start.Environment, folder, gpu: null);
        start.Environment.Remove("BJC_REQUESTS");
        start.Environment.Remove("BJC_REPLIES");
        start.Environment["BJC_DEBUG"] = StartRequest(spec);

        // Ctrl-C reaches the learner too, whose debugger takes it as a request to stop at the next line.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        try
        {
            folder.Create(Placeholders.Filled(spec).Arguments, bundle);
            using var learner = Process.Start(start)!;
            using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, End);
            using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, End);
            learner.WaitForExit();
            return learner.ExitCode;

            void End(PosixSignalContext signal)
            {
                signal.Cancel = true;
                learner.Kill(entireProcessTree: true);
            }
        }
        finally
        {
            if (Directory.Exists(folder.Root))
                Directory.Delete(folder.Root, recursive: true);
        }
    }

    private static string StartRequest(RunSpec spec)
    {
        var request = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(request))
        {
            json.WriteStartObject();
            RunFields.Write(json, spec);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(request.WrittenSpan);
    }
}
