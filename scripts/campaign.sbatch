#!/usr/bin/env bash
#SBATCH --job-name=prpump
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#
# One shard of a campaign for each task of the array. The arguments are those of `prpump compare`:
#
#   sbatch --array=1-20 scripts/campaign.sbatch data/large --solvers search,g4+pr --runs 30 --time-limit 10 --out results
#
# Submit it again, with any number of tasks, to do the runs that are left. PRPUMP names the program if it is not on the PATH.
set -euo pipefail

first=$SLURM_ARRAY_TASK_MIN step=${SLURM_ARRAY_TASK_STEP:-1} count=$SLURM_ARRAY_TASK_COUNT
if (( first + (count - 1) * step == SLURM_ARRAY_TASK_MAX )); then
  shard=$(( (SLURM_ARRAY_TASK_ID - first) / step + 1 ))
else
  # With a list such as --array=1,3,5,7 Slurm does not tell a task its place, so each claims the first free shard.
  # Making a link is atomic on shared file systems too, and a requeued task finds its own claim again.
  claims="${SLURM_SUBMIT_DIR:-.}/slurm-${SLURM_ARRAY_JOB_ID:-0}.shards"
  mkdir -p "$claims"
  for (( shard = 1; shard <= count; shard++ )); do
    ln -sn "task-$SLURM_ARRAY_TASK_ID" "$claims/$shard" 2> /dev/null || true
    [ "$(readlink "$claims/$shard")" != "task-$SLURM_ARRAY_TASK_ID" ] || break
  done
  (( shard <= count )) || { echo "error: task $SLURM_ARRAY_TASK_ID could claim no shard in $claims" >&2; exit 2; }
fi

# A node may show more cores than the task was given.
export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
exec "${PRPUMP:-prpump}" compare "$@" --shard "$shard/$count"
