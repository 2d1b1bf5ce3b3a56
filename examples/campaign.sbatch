#!/bin/bash
# Runs one shard of a litmus campaign in each task of a Slurm array:
#
#   sbatch --array=1-16 campaign.sbatch 16 parts run --model mine.cat tests
#   litmus merge parts
#
# The arguments are the number of shards, a folder for their results, and a run, verify or compare command.
# Submit it again, for all the tasks or for some (--array=3,7), to finish the shards that were cut off.
#
#SBATCH --job-name=litmus
#SBATCH --output=litmus-%A-%a.log
#SBATCH --requeue
set -euo pipefail

shards=${1:?give the number of shards}
folder=${2:?give a folder for the results}
shard=${SLURM_ARRAY_TASK_ID:?submit this with --array=1-$shards}
shift 2

mkdir -p "$folder"
exec "${LITMUS:-litmus}" "$@" --shard "$shard/$shards" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --results "$folder/part-$shard.jsonl" --resume >/dev/null
