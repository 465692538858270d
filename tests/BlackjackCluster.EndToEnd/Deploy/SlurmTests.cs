using BlackjackCluster.EndToEnd.Deploy;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class SlurmTests : IDisposable
{
    /// <summary>Like the real one, srun answers a signal by killing its tasks, and scancel signals them.</summary>
    private const string WithStandIns = """
        cat > bin/srun <<'END'
        #!/bin/bash
        while [[ $1 == --* ]]; do shift; done
        trap 'kill -KILL $!; echo "srun: error: task 0: Killed"' TERM INT
        env --default-signal=INT "$@" & echo $! > task
        wait $! || echo "srun: error: task 0: Exited with exit code $?"
        END
        echo 'kill -s "${2#--signal=}" "$(cat task)"' > bin/scancel
        chmod +x bin/srun bin/scancel
        SLURM_JOB_ID=1 SLURM_CPUS_PER_TASK=1 bash "$1" trial.yaml > job.log 2>&1
        """;

    private const string WithSlurm = """
        export SLURM_CONF=$PWD/slurm.conf
        cat > slurm.conf <<END
        ClusterName=lab
        SlurmctldHost=node1
        SlurmUser=root
        AuthInfo=socket=$PWD/munge.socket
        StateSaveLocation=$PWD/state
        SlurmdSpoolDir=$PWD/spool
        SlurmctldPidFile=$PWD/slurmctld.pid
        SlurmdPidFile=$PWD/slurmd.pid
        ProctrackType=proctrack/linuxproc
        TaskPlugin=task/none
        NodeName=node1 CPUs=1
        PartitionName=all Nodes=ALL Default=YES
        END
        # Nothing here uses control groups, but slurmd would look for them, and a network namespace has none mounted.
        echo CgroupPlugin=cgroup/v1 > cgroup.conf
        mkdir state spool
        mungekey --keyfile munge.key
        munged --force --socket "$PWD/munge.socket" --key-file "$PWD/munge.key" \
          --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed" --log-file "$PWD/munge.log"
        trap 'tail -n 30 job.log slurmctld.log slurmd.log >&2' ERR
        slurmctld -L "$PWD/slurmctld.log"
        slurmd -L "$PWD/slurmd.log"
        sbatch --wait --nodes 1 --cpus-per-task 1 --output job.log "$1" trial.yaml
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    /// <summary>The soak suite runs a real Slurm, and needs Debian's slurm-wlm.</summary>
    [Fact]
    public async Task A_good_job_lets_its_workers_leave_and_logs_no_error()
    {
        if (Soak.IsOn)
            Needs.Program("sbatch");
        await using var machines = await Machines.CreateAsync(lab, "node1");
        machines.Script("bjc", $"exec '{Lab.TestHost}' \"$@\"");
        lab.Write("trial.yaml", Trial.Mixed);

        var script = Soak.Pick(WithStandIns, WithSlurm);
        await machines.Start("node1", "bash", "-ec", script, "bash", DeployFiles.PathOf("sweep.sbatch")).ExitAsync(0);

        var log = File.ReadAllText(lab.PathOf("job.log"));
        Assert.Contains("trial: finished", log);
        Assert.DoesNotContain("error", log);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }
}
