#!/usr/bin/env bash
# Runs this folder as a Slurm job; see README.txt.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

# A user's defaults, such as SQUEUE_PARTITION, would hide the job, or show it after its end.
unset "${!SQUEUE_@}" "${!SCANCEL_@}"

# queued [FORMAT]
queued() {
  squeue --all --noheader --user="$(id -un)" --name="$name" --format="${1:-%i}"
}

# A controller that fails to answer has not said that the job is over.
await_job() {
  local jobs failures=0 pause=1
  need squeue
  while true; do
    if jobs=$(queued); then
      [[ -n $jobs ]] || return 0
      failures=0
    elif ((++failures == 10)); then
      die "Slurm does not answer"
    fi
    sleep "$pause"
    ((SECONDS < 30)) || pause=10
  done
}

launch() {
  local jobs
  need sbatch squeue
  jobs=$(queued)
  [[ -z $jobs ]] || die "this folder is in the queue already, as job $jobs"
  mkdir -p state
  rm -f state/coordinator.status
  # The job is found by its name, so neither an option nor SBATCH_JOB_NAME may change that.
  sbatch "$@" --job-name="$name" job.sbatch
}

# Also sets `job`, and `node` to the one that runs its script.
survey() {
  local listing state reason started=''
  need squeue
  listing=$(queued '%i|%T|%B|%r') || die "Slurm does not answer"
  IFS='|' read -r job state node reason <<<"$listing"
  [[ ! -s state/endpoint ]] || read -r started detail <state/endpoint
  if [[ -z $job && ! -d state ]]; then
    phase=idle
  elif [[ -n $job && ($job != "$started" || ! $state =~ ^(RUNNING|COMPLETING)$) ]]; then
    phase=pending detail="The coordinator does not run yet: job $job is $state"
    [[ $reason == None ]] || detail+=" ($reason)"
    detail+=.
  elif [[ -z $job || -s state/coordinator.status ]]; then
    phase=ended detail=$(cat state/coordinator.status 2>/dev/null || echo 3)
  else
    phase=running
  fi
}

# A job on one node may have only a loopback address, and a site may shut its nodes' ports to this
# machine. Then a step of the job asks.
ask() {
  if [[ $detail != 127.* ]] && ./role.sh ask "$detail" --timeout 5 "$@"; then return; fi
  srun --jobid="$job" --overlap --nodes=1 --ntasks=1 --nodelist="$node" --immediate=30 \
    ./role.sh ask "127.0.0.1:${detail##*:}" "$@"
}

fetch() {
  await_job
  [[ -d state ]] || die "nothing was launched"
  conclude "$(cat state/coordinator.status 2>/dev/null || echo 3)"
}

teardown() {
  need scancel
  scancel --user="$(id -un)" --name="$name"
  await_job
  rm -rf state
}

dispatch "$@"
