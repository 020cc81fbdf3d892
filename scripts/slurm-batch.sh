#!/bin/sh
# Runs `matchcert batch` as a Slurm job array, one shard for each task:
#
#   sbatch --array=1-16 scripts/slurm-batch.sh RESULTS_FOLDER INPUT... [BATCH FLAGS]
#
# Submit the same line again, and each search goes on from its checkpoint in RESULTS_FOLDER.
# To rerun only some tasks, say how many shards there are:
#
#   SHARDS=16 sbatch --array=3,7 scripts/slurm-batch.sh ...
#
# MATCHCERT names the program if it is not on the PATH. Flags given to sbatch override those below.
#
#SBATCH --job-name=matchcert
#SBATCH --cpus-per-task=2
#SBATCH --time=12:00:00
# A minute before the job's time is up, the batch is told to save its answers and searches.
#SBATCH --signal=B:TERM@60
set -eu

refuse() {
    echo "error: $1" >&2
    exit 2
}

if [ $# -lt 2 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    refuse "usage: sbatch --array=1-N slurm-batch.sh RESULTS_FOLDER INPUT... [BATCH FLAGS]"
fi
if [ -z "${SHARDS:-}" ] && [ "${SLURM_ARRAY_TASK_MIN:?}-${SLURM_ARRAY_TASK_MAX:?}" != "1-$SLURM_ARRAY_TASK_COUNT" ]; then
    refuse "use --array=1-N, or set SHARDS=N to run only some of the shards 1 to N"
fi

folder=$1
shift
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
mkdir -p -- "$folder"

# Not every cluster confines a task to its CPUs, and the batch would then take all those of the node.
cores=${SLURM_CPUS_PER_TASK:-1}

# With exec, Slurm's signal reaches the batch and not this shell.
exec "${MATCHCERT:-matchcert}" batch --shard "$SLURM_ARRAY_TASK_ID/$shards" --cores "$cores" \
    --results "$folder/shard-$SLURM_ARRAY_TASK_ID-of-$shards.jsonl" "$@"
