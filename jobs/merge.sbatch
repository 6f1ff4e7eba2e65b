#!/bin/bash
# Follows the array of `jobs/submit shards` or `sweep`, however it ends, with the same arguments.
#
#SBATCH --job-name=cyclezeta-merge
#SBATCH --output=cyclezeta-%j.log
#SBATCH --ntasks=1
#SBATCH --time=00:30:00

# shellcheck source=jobs/lib.sh
source "${CYCLEZETA_JOBS:?submit this with jobs/submit shards}/lib.sh"

read_arguments "${@:2}"
load_program
# Given the files that exist, merge names all the shards that are missing.
files=()
for ((index = 0; index < $1; index++)); do
    file=$(shard_file "$index" "$1")
    [[ ! -e $file ]] || files+=("$file")
done
((${#files[@]} > 0)) || refuse "no shard of '$output' was written; the array's logs say why"
exec "$program" merge "${analysis[@]}" "${force[@]}" --output="$output" -- "${files[@]}"
