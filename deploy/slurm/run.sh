#!/usr/bin/env bash
# Runs this folder as a Slurm job; see README.txt.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

# A user's defaults, such as SQUEUE_PARTITION, would hide the job, or show it after its end.
unset "${!SQUEUE_@}" "${!SCANCEL_@}"

queued() {
  squeue --all --noheader --user="$(id -un)" --name="$name" --format=%i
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
