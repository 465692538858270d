#!/bin/bash
# Runs one sweep on a Slurm allocation. The arguments are those of 'bjc run':
#   sbatch --nodes 4 --cpus-per-task 32 deploy/sweep.sbatch my-sweep.yaml
# A job that is requeued carries on from the store, on whichever nodes it gets.
#SBATCH --job-name=bjc
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# Slurm sends USR1 shortly before the time limit, and TERM when it cancels or preempts the job.
signal=
trap 'signal=USR1' USR1
trap 'signal=TERM' TERM

# Jobs that share a node get different ports.
port=$((20000 + SLURM_JOB_ID % 10000))
head=$(hostname):$port
api=127.0.0.1:$((port - 10000))

# This notes how far the sweep had come at the last time limit. A requeued job keeps its id.
progress=.bjc-job-$SLURM_JOB_ID

# Made before any worker looks for it in the shared home folder.
bjc key

bjc run "$@" --listen "0.0.0.0:$port" --advertise "$head" --api-listen "$api" --threads 0 &
run=$!
srun --ntasks-per-node=1 --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit=0 --wait=0 \
  bjc worker --join "$head" --listen 0.0.0.0:0 --threads "$SLURM_CPUS_PER_TASK" --allow-commands &
workers=$!

# With no worker left, the sweep would only wait for the time limit.
while [[ -z $signal ]] && kill -0 "$run" 2>/dev/null && kill -0 "$workers" 2>/dev/null; do
  sleep 1 || true
done

reached=
if [[ $signal == USR1 ]]; then
  reached=$(timeout 30 bjc sweep list --api "$api" --json | grep -E '"(hands|runs)_done"') || true
fi

# The run stops first, so that it can store the workers' last checkpoints.
status=0
kill "$run" 2>/dev/null || true
wait "$run" || status=$?

# Slurm passes this signal on to the workers, which leave cleanly. srun would answer one by killing them.
for ((second = 0; second < 60; second++)); do
  kill -0 "$workers" 2>/dev/null || break
  if ((second % 10 == 0)); then
    scancel --quiet --signal=INT "$SLURM_JOB_ID" || true
  fi
  sleep 1 || true
done
kill "$workers" 2>/dev/null || true
wait "$workers" || true

if [[ $signal == USR1 && $status == 130 ]]; then
  if [[ ! -e $progress || $(<"$progress") != "$reached" ]]; then
    echo "$reached" >"$progress"
    scontrol requeue "$SLURM_JOB_ID"
    exit "$status"
  fi
  echo "error: the sweep got no further in a whole job, so it is not requeued. Give it a longer --time," \
    "or give a script run.resume(state). 'bjc run' says above what else it waited for." >&2
  status=1
fi
rm -f "$progress"
exit "$status"
