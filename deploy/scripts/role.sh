#!/usr/bin/env bash
# Runs the coordinator or a daemon on this host, and restarts it from its journal if it is killed.
#
#   role.sh run coordinator PORT
#   role.sh run daemon SEAT HOST:PORT [ADDRESS]
#   role.sh start ...     the same in the background, unless it is running already
#   role.sh wait          for a started coordinator; prints its exit status
#   role.sh phase         of a started coordinator; prints idle, running, or ended and its status
#   role.sh ask HOST:PORT [--json]    runs `chromesh status`
#   role.sh stop          whatever was started from this folder
#
# shellcheck source-path=SCRIPTDIR disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

most_restarts=100

name_of() {
  if [[ $1 == daemon ]]; then echo "daemon-$2"; else echo coordinator; fi
}

# The programs bring their own libraries and loader, so a host needs nothing installed.
set_program() {
  local root=$PWD/image/root
  command=()
  [[ -z $loader ]] || command=("$root$loader" --library-path image/root/usr/lib)
  command+=("$root/usr/bin/$1")
}

set_command() {
  local everywhere=0.0.0.0
  if [[ $1 == daemon ]]; then
    set_program chromesh-node
    command+=("${daemon_arguments[@]}" --seat "$2" --coordinator "$3")
    [[ -z ${4:-} ]] || command+=(--bind "$4")
  else
    [[ ! -e /proc/net/if_inet6 ]] || everywhere='[::]'
    set_program chromesh
    command+=("${coordinator_arguments[@]}" --listen "$everywhere:$2")
  fi
  command+=(--token-file token)
}

run() {
  local name child='' stopping='' status restarts
  name=$(name_of "$@")
  set_command "$@"
  rm -f "state/$name.status"
  trap 'stopping=yes; kill "$child" 2>/dev/null || true' TERM INT
  for ((restarts = 0; ; restarts++)); do
    "${command[@]}" >>"logs/$name.log" 2>&1 &
    child=$!
    [[ -z $stopping ]] || kill "$child"
    # A trap cuts a wait short, and only the wait after the last one has the child's status.
    while kill -0 "$child" 2>/dev/null; do wait "$child" 2>/dev/null || true; done
    status=0
    wait "$child" 2>/dev/null || status=$?
    if [[ -n $stopping ]] || ((status <= 128 || restarts == most_restarts)); then break; fi
    echo "$(date -u +%FT%T.%3NZ) role.sh: killed by signal $((status - 128)); restarting" \
      >>"logs/$name.log"
  done
  echo "$status" >"state/$name.status"
  return "$status"
}

# The lock lives as long as the processes do, so a process ID that was reused is never signalled.
start() {
  local name
  name=$(name_of "$@")
  exec 9>>"state/$name.pid"
  flock -n 9 || return 0
  rm -f "state/$name.status"
  setsid bash ./role.sh run "$@" </dev/null >>"logs/$name.log" 2>&1 &
  echo $! >"state/$name.pid"
}

await() {
  [[ -e state/coordinator.pid ]] || die "nothing was launched"
  flock -s state/coordinator.pid true
  cat state/coordinator.status 2>/dev/null || echo 3
}

# The lock is tried last, as even a moment's hold on it would make `start` do nothing.
phase() {
  if [[ ! -e state/coordinator.pid ]]; then
    echo idle
  elif [[ -s state/coordinator.status ]] || flock -sn state/coordinator.pid true; then
    echo "ended $(cat state/coordinator.status 2>/dev/null || echo 3)"
  else
    echo running
  fi
}

ask() {
  set_program chromesh
  "${command[@]}" status --token-file token --coordinator "$@"
}

stop() {
  local file
  shopt -s nullglob
  for file in state/*.pid; do
    flock -sn "$file" true || kill "$(<"$file")" 2>/dev/null || true
  done
  for file in state/*.pid; do
    flock -sw 20 "$file" true || kill -KILL -- "-$(<"$file")"
  done
}

case ${1:-} in
  run | start)
    mkdir -p logs results state
    "$@"
    ;;
  phase | ask | stop) "$@" ;;
  wait) await ;;
  *) die "usage: role.sh run|start|wait|phase|ask|stop" ;;
esac
