#!/usr/bin/env bash
#SBATCH --job-name=@name@
#SBATCH --ntasks=@daemons@
#SBATCH --cpus-per-task=1
#SBATCH --output=logs/slurm.log
#SBATCH --open-mode=append
#@nodes@
# A task for each daemon, and the coordinator beside them on the first node. Submit it from its
# own folder, which every node must see.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
source ./common.sh

# Many systems give their own name a loopback address, at which other nodes would find no daemon.
own_address() {
  local address
  address=$(getent ahosts "$(hostname)" | awk '$1 !~ /^(127\.|::1$|fe80:)/ { print $1; exit }')
  if [[ -z $address ]] && ((SLURM_JOB_NUM_NODES > 1)); then
    read -r address _ < <(hostname -I)
  fi
  echo "${address:-127.0.0.1}"
}

# Jobs that share a node must not share a port.
port=${port:-$((20000 + SLURM_JOB_ID % 10000))}
endpoint=$(host_port "${CHROMESH_ADDRESS:-$(own_address || echo 127.0.0.1)}" "$port")

[[ ! -e hostfile ]] || export SLURM_HOSTFILE=hostfile SLURM_DISTRIBUTION=arbitrary

# For `run.sh status`, which must not take an earlier job's end for this one's.
mkdir -p state
rm -f state/coordinator.status
echo "$SLURM_JOB_ID $endpoint" >state/endpoint

./role.sh run coordinator "$port" &
coordinator=$!
{
  # shellcheck disable=SC2016 # each task expands its own number
  srun --ntasks="$daemons" --wait=0 --kill-on-bad-exit=0 \
    bash -c 'exec ./role.sh run daemon "$SLURM_PROCID" "$1"' task "$endpoint" ||
    kill "$coordinator" 2>/dev/null
} &
tasks=$!

status=0
wait "$coordinator" || status=$?
# The daemons end by themselves. Slurm ends any that missed the coordinator's last word.
timeout 10 tail --pid="$tasks" --sleep-interval=0.1 -f /dev/null || true
exit "$status"
