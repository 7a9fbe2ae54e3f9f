#!/usr/bin/env bash
# Runs a corpus as a Slurm job array of shards, and merges them when all have ended.
#
#   scripts/slurm.sh SHARDS OUT CORPUS... [options of `curvebench run`]
#
# The merged run is in OUT/merged. Submit the same command again to continue shards that were cut off.
# OUT and the corpus must be on a file system that the nodes share. Slurm's own variables, such as
# SBATCH_PARTITION and SBATCH_TIMELIMIT, apply. CPUS (default 1) is the number of cores for each shard,
# and CURVEBENCH is the binary.
set -euo pipefail

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS OUT CORPUS... [options of curvebench run]" >&2
  exit 2
fi
shards=$1 out=$2
shift 2
binary=$(command -v "${CURVEBENCH:-curvebench}") || {
  echo "$0: curvebench is not on the PATH; install it, or set CURVEBENCH" >&2
  exit 2
}
mkdir -p "$out/logs"
logs=${out//%/%%}/logs

array=$(sbatch --parsable --job-name=curvebench --array="1-$shards" --cpus-per-task="${CPUS:-1}" \
  --output="$logs/shard-%a.log" /dev/stdin "$binary" "$shards" "$out" "$@" <<'JOB'
#!/usr/bin/env bash
binary=$1 shards=$2 out=$3
shift 3
exec "$binary" run "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --resume --out "$out/shard-$SLURM_ARRAY_TASK_ID"
JOB
)
array=${array%%;*}

# A shard with a bad row ends with an exit code, and is still complete. `merge` refuses one that is not.
merge=$(sbatch --parsable --job-name=curvebench-merge --dependency="afterany:$array" \
  --output="$logs/merge.log" /dev/stdin "$binary" "$shards" "$out" <<'JOB'
#!/usr/bin/env bash
folders=()
for shard in $(seq "$2"); do folders+=("$3/shard-$shard"); done
exec "$1" merge "${folders[@]}" --out "$3/merged"
JOB
)
echo "Submitted the shards as job $array and the merge as job ${merge%%;*}. The results will be in $out/merged."
