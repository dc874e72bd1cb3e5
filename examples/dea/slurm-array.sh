#!/bin/sh
# One task of a Slurm array scores one shard, into FOLDER/K-of-N/scores.tsv. A task that is killed
# leaves no half table. Usage: sbatch --array 1-N slurm-array.sh FOLDER [DEA-OPTION]... FILE
#SBATCH --job-name=dea
#SBATCH --cpus-per-task=2
set -eu

folder=$1
shift
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
shards=$SLURM_ARRAY_TASK_COUNT

mkdir -p "$folder"
dea --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --output-dir "$folder/$shard-of-$shards" "$@" >/dev/null
