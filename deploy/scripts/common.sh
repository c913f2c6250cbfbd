# shellcheck shell=bash
# What the scripts of this folder share. They run from the folder itself.
set -euo pipefail

# shellcheck source=/dev/null
source ./settings.sh

die() {
  echo "error: $*" >&2
  exit 2
}

need() {
  local tool
  for tool; do
    command -v "$tool" >/dev/null || die "this needs $tool, which is not installed"
  done
}

# host_port HOST PORT
host_port() {
  if [[ $1 == *:* ]]; then echo "[$1]:$2"; else echo "$1:$2"; fi
}

# conclude STATUS: shows how the run ended, and exits as the coordinator did. One that a signal
# ended did not finish, which is 3.
conclude() {
  tail -n 12 logs/coordinator.log >&2 || true
  if [[ $1 == 0 ]]; then
    echo "The results are in $PWD/results." >&2
  else
    echo "The run ended with status $1; its logs are in $PWD/logs." >&2
  fi
  exit $(($1 > 4 ? 3 : $1))
}

# Each run.sh defines the three functions, and ends by calling this.
dispatch() {
  mkdir -p logs results
  case ${1:-} in
    launch) "$@" ;;
    fetch | teardown)
      (($# == 1)) || die "$1 takes no arguments"
      "$1"
      ;;
    *)
      cat README.txt >&2
      exit 2
      ;;
  esac
}
