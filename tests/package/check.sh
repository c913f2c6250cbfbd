#!/usr/bin/env bash
# check.sh prefix|deb|clone SOURCE BUILD: installs chromesh that way in a scratch folder, and uses it.
set -euo pipefail
way=$1 source=$2 build=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
prefix="$scratch/installed here"

skip() {
  echo "skipped: $1"
  exit 77
}

# expect WHAT ACTUAL EXPECTED
expect() {
  [[ $2 == "$3" ]] && return
  printf 'FAILED: %s\n  got:      %s\n  expected: %s\n' "$@"
  exit 1
}

# completions WORD...: what Bash offers for the last word.
completions() {
  COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
  _chromesh "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "${COMPREPLY[*]}"
}

check_commands() {
  local example=$prefix/share/doc/chromesh/examples/campus.yaml page
  PATH=$prefix/bin:$PATH
  expect version "$(chromesh-node --version)" "$(chromesh --version | sed 's/ /-node /')"
  # Through a link elsewhere too, the command finds the daemon that was installed beside it.
  ln -s "$prefix/bin/chromesh" linked
  ./linked run "$example" --mode process --out process.csv
  chromesh run "$example" --mode sim --out sim.csv
  chromesh verify "$example" process.csv
  cmp process.csv sim.csv

  for page in chromesh:generate chromesh-run:bandwidth chromesh-node:coordinator; do
    zgrep -q "${page#*:}" "$prefix/share/man/man1/${page%:*}.1.gz"
  done
  # shellcheck source=/dev/null
  source "$prefix/share/bash-completion/completions/chromesh"
  expect command "$(completions chromesh ver)" verify
  expect option "$(completions chromesh run --band)" --bandwidth
  expect choice "$(completions chromesh run g.csv --mode p)" "process pooled"
  expect file "$(completions chromesh run g.csv --out '')" ""
  expect daemon "$(completions chromesh-node --tok)" --token-file
}

check_own_program() {
  local mode
  cmake -S "$prefix/share/doc/chromesh/examples/breadth_first" -B own -G Ninja \
    -DCMAKE_PREFIX_PATH="$prefix"
  cmake --build own
  printf '%s\n' 'a b' 'b c' 'c d' 'd e' 'e a' 'x y' >ring.txt
  for mode in sim thread pooled process; do
    expect "the tree in $mode mode" \
      "$(own/breadth-first run ring.txt --mode $mode --set root=1 --quiet | sort | xargs)" \
      "a,b,1 c,b,1 d,c,2 e,a,2 vertex,neighbor,value"
  done
}

check_shortest_paths() {
  local example=$prefix/share/doc/chromesh/examples/shortest_paths mode
  cmake -S "$example" -B paths -G Ninja -DCMAKE_PREFIX_PATH="$prefix"
  cmake --build paths
  for mode in sim process; do
    paths/shortest-paths run "$example/roads.csv" --edge-input km --set source=harbor \
      --id-bits 20 --mode $mode --out distances.csv --stats stats.json
    expect "the distances in $mode mode" "$(grep ,, distances.csv | xargs)" \
      "castle,,8 farm,,8 harbor,,0 market,,3 mill,,1"
    grep -q '"verified": true' stats.json
  done
}

case $way in
  prefix)
    cmake --install "$build" --prefix "$prefix"
    check_own_program
    check_shortest_paths
    ;;
  deb)
    command -v dpkg-shlibdeps >/dev/null || skip "this system builds no .deb"
    cpack --config "$build/CPackConfig.cmake" -B .
    dpkg-deb --field chromesh_*.deb Depends | grep -q libcapnp
    dpkg-deb --extract chromesh_*.deb root
    prefix=$scratch/root/usr
    ;;
  clone)
    [[ -e $source/.git ]] || skip "the sources are not a git checkout"
    git clone -q "file://$source" clone
    # With the flags of the build under test, the compiler's cache has nearly every object.
    grep -q 'CHROMESH_WERROR:BOOL=ON' "$build/CMakeCache.txt" && export CI=true
    clone/dev build
    cmake --install clone/build --prefix "$prefix"
    rm -rf clone
    ;;
esac
check_commands
echo "passed"
