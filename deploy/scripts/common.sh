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

# The log since the coordinator last listened, without its timestamps. A restarted one may only
# repeat its verdict.
last_attempt() {
  awk '{ sub(/^[0-9-]+T[0-9:.]+Z /, "") }
    /^listening on / { lines = erred = 0 }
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
  grep -vF -e "$advice" <<<"$log" | tail -n 18 >&2 || true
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

# say_phase [--json]: what there is to say while no coordinator runs.
say_phase() {
  local code=null
  case $phase in
    idle)
      detail="Nothing is launched."
      [[ -z $(ls results) ]] || detail+=" results/ holds what an earlier run wrote."
      ;;
    ended)
      code=$((detail > 4 ? 3 : detail))
      detail="The run ended with status $code; run.sh fetch says how, and brings its results."
      ;;
  esac
  if (($# == 0)); then
    echo "$detail"
  else
    detail=${detail//[[:cntrl:]\\]/ }
    printf '{\n  "version": 1,\n  "phase": "%s",\n  "exit_status": %s,\n  "detail": "%s"\n}\n' \
      "$phase" "$code" "${detail//\"/\'}"
  fi
}

# A target's `survey` sets `phase` and `detail`, to one of
#   idle              nothing was launched, or it was torn down
#   pending WHY       launched, but no coordinator runs just now
#   running PLACE     its `ask` runs `chromesh status` there, with the arguments that it is given
#   ended STATUS      the coordinator's exit status
show_status() {
  local phase detail answer complaint
  [[ $# == 0 || $* == --json ]] || die "usage: run.sh status [--json]"
  survey
  if [[ $phase == running ]]; then
    exec {answer}>&1
    if complaint=$(ask "$@" 2>&1 >&"$answer" </dev/null); then return; fi
    # It may have ended since.
    survey
  fi
  if [[ $phase == running ]]; then
    echo "$complaint" >&2
    echo "The coordinator was started, but gives no status. It does not listen while it reads" \
      "the graph or writes the results." >&2
    exit 3
  fi
  say_phase "$@"
}

# Each run.sh defines launch, survey, ask, fetch and teardown, and ends by calling this.
dispatch() {
  mkdir -p logs results
  case ${1:-} in
    launch) "$@" ;;
    status) show_status "${@:2}" ;;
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
