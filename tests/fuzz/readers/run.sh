#!/usr/bin/env bash
# usage: run.sh BUILD_DIR SECONDS [FORMAT...]
# Fuzzes each reader for SECONDS, starting from the samples beside this script. The format `any`
# leaves the choice to detection. Corpora and findings go to BUILD_DIR/fuzz.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build_dir=$1
seconds=$2
shift 2
(($#)) || set -- any edgelist csv adjlist graphml gml dot dimacs metis mtx graph6 json yaml

status=0
for format in "$@"; do
  work=$build_dir/fuzz/$format
  mkdir -p "$work"
  choice=()
  [[ $format == any ]] || choice=("CHROMESH_FUZZ_FORMAT=$format")
  env "${choice[@]}" "$build_dir/bin/fuzz_readers" -max_total_time="$seconds" -max_len=1024 \
    -timeout=10 -entropic=0 -artifact_prefix="$work-" "$work" "$here/samples" 2>"$work.log" || status=1
  echo "$format: $(tail -n 1 "$work.log")"
done
exit "$status"
