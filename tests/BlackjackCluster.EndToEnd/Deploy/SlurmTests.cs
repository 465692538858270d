using BlackjackCluster.EndToEnd.Learners;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Deploy;

/// <summary>Runs sweep.sbatch under a real Slurm, on three nodes. The test sends the signal that a time limit would.</summary>
[Slow]
public sealed class SlurmTests : IAsyncDisposable
{
    private const string Settings = """
        ClusterName=lab
        SlurmctldHost=node1
        SlurmUser=root
        AuthInfo=socket=FOLDER/munge.socket,cred_expire=5
        StateSaveLocation=FOLDER/state
        SlurmdSpoolDir=FOLDER/spool-%n
        SlurmctldPidFile=FOLDER/slurmctld.pid
        SlurmdPidFile=FOLDER/slurmd-%n.pid
        ProctrackType=proctrack/linuxproc
        TaskPlugin=task/none
        SchedulerParameters=sched_interval=1,batch_sched_delay=0
        NodeName=node[1-3] CPUs=1
        PartitionName=all Nodes=ALL Default=YES
        """;

    private const string StartMunge = """
        mungekey --keyfile munge.key
        munged --force --socket "$PWD/munge.socket" --key-file "$PWD/munge.key" \
          --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed" --log-file "$PWD/munge.log"
        """;

    private static readonly string[] Nodes = ["node1", "node2", "node3"];

    private readonly Lab lab = new();
    private Machines? machines;

    private string JobLog => File.Exists(lab.PathOf("job.log")) ? File.ReadAllText(lab.PathOf("job.log")) : "";

    public async ValueTask DisposeAsync()
    {
        if (TestContext.Current.TestState?.Result != TestResult.Passed)
            TestContext.Current.TestOutputHelper?.WriteLine(JobLog);
        if (machines is not null)
            await machines.DisposeAsync();
        lab.Dispose();
    }

    [Fact]
    public async Task A_python_sweep_requeues_itself_at_its_time_limit_and_finishes_on_other_nodes()
    {
        await StartSlurmAsync();
        lab.Brake();
        await SubmitAsync(lab.Write("trial.yaml", Trial.WithScript), nodes: 2);
        await LogsAsync("worker at node1:");
        await LogsAsync("worker at node2:");
        await Wait.UntilAsync("a learner's checkpoint", () =>
            lab.LivingLearners().Count > 0 && Trial.StoredHands(lab.PathOf("bjc.db")) > 0
        );
        Assert.DoesNotContain("error", JobLog);

        await RunAsync("scontrol", "update", "NodeName=node1", "State=drain", "Reason=test");
        await RunAsync("scancel", "--batch", "--signal=USR1", "1");
        await JobShowsAsync("Restarts=1");
        lab.ReleaseBrake();

        Assert.Contains("NodeList=node[2-3]", await JobShowsAsync("JobState=COMPLETED"));
        Assert.DoesNotContain("error", JobLog[JobLog.IndexOf("resuming with", StringComparison.Ordinal)..]);
        Assert.Empty(Directory.GetFiles(lab.Folder, ".bjc-job-*"));
        await lab.AssertSameAsFromScratchAsync("results/trial");
        Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
    }

    [Fact]
    public async Task A_job_that_gets_no_further_than_the_last_one_fails()
    {
        await StartSlurmAsync();
        lab.Write("stuck.py", $"import os, signal\nopen(f'{lab.PathOf("pids")}/{{os.getpid()}}', 'w')\nsignal.pause()");
        await SubmitAsync(lab.WriteSweep("stuck.py", "hands: 1000"), nodes: 1);

        for (var job = 1; job <= 2; job++)
        {
            await Wait.UntilAsync("this job's learner", () => Directory.GetFiles(lab.PathOf("pids")).Length == job);
            await RunAsync("scancel", "--batch", "--signal=USR1", "1");
        }

        Assert.Contains("Restarts=1", await JobShowsAsync("JobState=FAILED"));
        Assert.Contains("got no further in a whole job", JobLog);
    }

    [Fact]
    public async Task A_job_whose_workers_cannot_start_fails_and_is_not_requeued()
    {
        await StartSlurmAsync();
        machines!.Script("srun", "exit 1");

        await SubmitAsync(lab.Write("trial.yaml", Trial.Mixed), nodes: 1);

        Assert.Contains("Restarts=0", await JobShowsAsync("JobState=FAILED"));
    }

    private async Task StartSlurmAsync()
    {
        var (controller, daemon) = (Needs.Program("slurmctld", "/usr/sbin"), Needs.Program("slurmd", "/usr/sbin"));
        await lab.UseLearnersAsync();
        machines = await Machines.CreateAsync(lab, Nodes);
        lab.Write("slurm.conf", Settings.Replace("FOLDER", lab.Folder, StringComparison.Ordinal));
        lab.Variables["SLURM_CONF"] = lab.PathOf("slurm.conf");

        // Nothing here uses control groups, but slurmd would look for them, and a network namespace has none mounted.
        lab.Write("cgroup.conf", "CgroupPlugin=cgroup/v1");
        await RunAsync("bash", "-ec", StartMunge);
        machines.Start(Nodes[0], controller, "-D");
        foreach (var node in Nodes)
            machines.Start(node, daemon, "-D");
        await Wait.UntilAsync("three idle nodes", async () =>
            (await machines.Start(Nodes[0], "sinfo", "--noheader", "--format=%D %t").ExitAsync()).Output == "3 idle"
        );
    }

    private Task<ChildProcess> RunAsync(params string[] commandLine) =>
        machines!.Start(Nodes[0], commandLine).ExitAsync(0);

    private Task<ChildProcess> SubmitAsync(string sweep, int nodes) =>
        RunAsync(
            "sbatch",
            $"--nodes={nodes}",
            "--cpus-per-task=1",
            "--output=job.log",
            DeployFiles.PathOf("sweep.sbatch"),
            sweep
        );

    private Task LogsAsync(string text) =>
        Wait.UntilAsync($"the job to log '{text}'", () => JobLog.Contains(text, StringComparison.Ordinal));

    private async Task<string> JobShowsAsync(string setting)
    {
        var shown = "";
        await Wait.UntilAsync($"the job to show {setting}", async () =>
        {
            shown = (await RunAsync("scontrol", "show", "job", "1")).Output;
            return shown.Contains(setting, StringComparison.Ordinal);
        });
        return shown;
    }
}
