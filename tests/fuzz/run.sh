#!/usr/bin/env bash
# usage: run.sh BUILD_DIR SECONDS [TARGET...]
# Fuzzes each target for SECONDS. A target is a decoder of wire/, or a graph format; `any` leaves
# the format to detection. Corpora and findings go to BUILD_DIR/fuzz.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build_dir=$1
seconds=$2
shift 2
decoders=(channel control datagram faults journal trace)
formats=(any edgelist csv adjlist graphml gml dot dimacs metis mtx graph6 json yaml)
(($#)) || set -- "${decoders[@]}" "${formats[@]}"

status=0
for target in "$@"; do
  work=$build_dir/fuzz/$target
  if [[ " ${decoders[*]} " == *" $target "* ]]; then
    command=("$build_dir/bin/fuzz_$target" "$work")
    [[ $target != faults ]] || command+=("$here/../../examples/faults")
    [[ $target != journal ]] || command+=("$here/../runtime/fixtures")
  elif [[ " ${formats[*]} " == *" $target "* ]]; then
    command=("$build_dir/bin/fuzz_readers" "$work" "$here/readers/samples" -max_len=1024)
    [[ $target == any ]] || command=(env "CHROMESH_FUZZ_FORMAT=$target" "${command[@]}")
  else
    echo "unknown target '$target'; the targets are ${decoders[*]} ${formats[*]}" >&2
    exit 2
  fi
  mkdir -p "$work"
  "${command[@]}" -max_total_time="$seconds" -timeout=10 -entropic=0 -artifact_prefix="$work-" \
    2>"$work.log" || status=1
  echo "$target: $(tail -n 1 "$work.log")"
done
exit "$status"
