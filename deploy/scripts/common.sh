# shellcheck shell=bash
# What the scripts of this folder share. They run from the folder itself.
set -euo pipefail

# shellcheck source=/dev/null
source ./settings.sh

how_to_go_on="Once the cause is mended, run.sh launch continues the run."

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

# The log since the coordinator last listened. A restarted one may only repeat its verdict.
last_attempt() {
  awk '/^listening on / { lines = erred = 0 }
    sub(/ \(recorded in .*; remove it to run again\)$/, "") && erred { next }
    /^error: / { erred = 1 }
    { kept[++lines] = $0 }
    END { for (line = 1; line <= lines; line++) print kept[line] }' logs/coordinator.log
}

# conclude STATUS: shows how the run ended, and exits as the coordinator did. One that a signal
# ended did not finish, which is 3. Its advice is for those who start it by hand.
conclude() {
  local log advice="The same command with --resume"
  log=$(last_attempt) || true
  grep -vF -e "$advice" <<<"$log" | tail -n 12 >&2 || true
  if [[ $1 == 0 ]]; then
    echo "The results are in $PWD/results." >&2
  else
    echo "The run ended with status $1; its logs are in $PWD/logs." >&2
  fi
  if [[ $1 == 3 && $log == *"a higher --max-rounds"* ]]; then
    echo "Raise --max-rounds in $(grep -ls -e --max-rounds -- settings.sh *.yml manifests/*)." >&2
  fi
  if (($1 > 4)) || [[ $1 == 3 && ($log == *"$advice"* || $log != *"error: "*) ]]; then
    echo "$how_to_go_on" >&2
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
