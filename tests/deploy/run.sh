#!/usr/bin/env bash
# run.sh BUILD_DIR [SUITES]: runs the deployments on real engines, and leaves the system as it was.
# A skipped test fails the run if suites were named, or under CI.
set -euo pipefail

export CHROMESH_BUILD=$1
shift
cd "$(dirname "${BASH_SOURCE[0]}")"
venv=$CHROMESH_BUILD/deploy-venv
unpacked=$CHROMESH_BUILD/deploy-servers
PATH=$PATH:/usr/sbin:/sbin

install_tools() {
  if cmp -s requirements.txt "$venv/requirements.txt"; then return; fi
  python3 -m venv "$venv"
  "$venv/bin/pip" install -q --disable-pip-version-check -r requirements.txt
  cp requirements.txt "$venv"
}

# Unpacks the servers and whatever they need that is not installed.
unpack_servers() {
  local servers needed downloads package
  [[ ! -d $unpacked ]] && ((EUID == 0)) && command -v apt-get >/dev/null || return 0
  read -ra servers < <(sed -n 's/^deploy-unpacked://p' ../../cmake/packages.txt)
  apt-get update -qq
  needed=$(apt-get install --simulate --no-install-recommends "${servers[@]}" |
    awk '$1 == "Inst" && $3 !~ /^\[/ { print $2 }')
  mapfile -t servers < <(printf '%s\n' "${servers[@]}" "$needed" | sort -u | grep .)
  downloads=$scratch/downloads
  mkdir "$downloads"
  (cd "$downloads" && apt-get download -qq -o APT::Sandbox::User=root "${servers[@]}")
  rm -rf "$unpacked.part"
  for package in "$downloads"/*.deb; do dpkg-deb --extract "$package" "$unpacked.part"; done
  mv "$unpacked.part" "$unpacked"
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
install_tools
unpack_servers

# In here there is no way out to a network, mounts are private, and no process outlives the suite.
# The shell stays as process 1, to reap orphans.
sandbox=(unshare --net --mount --uts --pid --fork --kill-child --mount-proc
  env CHROMESH_SANDBOX=yes bash -c 'ip link set lo up && "$@"; exit' sandbox)
"${sandbox[@]}" true 2>/dev/null || sandbox=()

may_skip=1
[[ $# == 0 && -z ${CI:-} ]] || may_skip=0
(($#)) || set -- hosts netns ssh slurm kubernetes kubectl compose rootless
for suite; do
  command=("$venv/bin/python" -B engine_runner.py "on_$suite" "$scratch/$suite.tally")
  # Compose's containers have their own namespaces, and are killed from outside.
  [[ $suite == compose ]] || command=("${sandbox[@]}" "${command[@]}")
  "${command[@]}" || echo 0 1 0 >"$scratch/$suite.tally"
done
awk -v may_skip="$may_skip" '{ passed += $1; failed += $2; skipped += $3 }
  END {
    proved_little = skipped > 0 && !may_skip || passed + failed == 0
    if (proved_little) print "error: tests that were asked for did not run"
    printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
    exit (failed > 0 || proved_little)
  }' "$scratch"/*.tally
