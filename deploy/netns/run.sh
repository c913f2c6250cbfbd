#!/usr/bin/env bash
# Runs this folder in network namespaces, one for each daemon; see README.txt.
#
# Every link is a veth pair with a route to its far end alone, and nobody forwards. Nothing is
# added to the namespace that this script is called from.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

made=state/namespaces
coordinator_address=10.0.0.1
# Both ends of a pair can share one, as nobody else is on the wire.
mac=02:00:00:00:00:01

# Sets `address` to that of a member: the coordinator, or a daemon by its seat.
locate() {
  if [[ $1 == coordinator ]]; then
    address=$coordinator_address
  else
    address=10.1.$(($1 / 250)).$(($1 % 250 + 1))
  fi
}

# plan_end MEMBER DEVICE PEER. Permanent neighbors do not count against the kernel's ARP table,
# which all namespaces share.
plan_end() {
  local own
  locate "$1"
  own=$address
  locate "$3"
  printf '%s\n' "address add $own peer $address dev $2" "link set $2 up" \
    "neighbor add $address lladdr $mac dev $2 nud permanent" >>"state/plan/$1"
}

# plan_pair MEMBER DEVICE PEER PEER_DEVICE
plan_pair() {
  echo "link add $2 address $mac netns $name-$1 type veth" \
    "peer name $4 address $mac netns $name-$3" >>state/plan/pairs
  plan_end "$1" "$2" "$3"
  plan_end "$3" "$4" "$1"
}

make_namespace() {
  ip netns add "$name-$1"
  echo "$name-$1" >>"$made"
  # A new namespace may inherit forwarding from the host.
  ip netns exec "$name-$1" sh -ec 'cd /proc/sys/net
    echo 0 >ipv4/ip_forward
    [ ! -d ipv6 ] || echo 1 >ipv6/conf/default/disable_ipv6'
  echo "link set lo up" >"state/plan/$1"
}

wire() {
  local member seat other
  mkdir -p state/plan
  trap 'teardown; echo "error: could not make the namespaces" >&2; exit 2' EXIT
  for member in coordinator "${seats[@]}"; do make_namespace "$member"; done
  for seat in "${seats[@]}"; do plan_pair "$seat" control coordinator "control$seat"; done
  while read -r seat other; do plan_pair "$seat" "edge$other" "$other" "edge$seat"; done <links.txt
  ip -netns "$name-coordinator" -batch state/plan/pairs
  for member in coordinator "${seats[@]}"; do
    ip -netns "$name-$member" -batch "state/plan/$member"
  done
  trap - EXIT
}

# lose PERCENT: of the packets that arrive over edges.
lose() {
  local seat
  for seat in "${seats[@]}"; do
    ip netns exec "$name-$seat" nft -f - <<END
table ip chromesh
delete table ip chromesh
table ip chromesh {
  chain loss {
    type filter hook input priority 0
    iifname "edge*" numgen random mod 100 < $1 counter drop
  }
}
END
  done
}

launch() {
  local seat seats
  [[ $# == 0 || $* =~ ^--loss\ (0|[1-9][0-9]?)$ ]] ||
    die "usage: run.sh launch [--loss PERCENT], with a whole percentage below 100"
  ((EUID == 0)) || die "only root can make network namespaces"
  need ip flock setsid ${2:+nft}
  mapfile -t seats < <(seq 0 $((daemons - 1)))
  if [[ ! -e $made || ! -e /run/netns/$name-coordinator ]]; then
    rm -rf "$made" state/plan
    wire
  fi
  (($# == 0)) || lose "$2"
  ip netns exec "$name-coordinator" ./role.sh start coordinator "$port"
  for seat in "${seats[@]}"; do
    ip netns exec "$name-$seat" ./role.sh start daemon "$seat" "$coordinator_address:$port"
  done
}

survey() {
  local answer
  answer=$(./role.sh phase)
  read -r phase detail <<<"$answer"
  [[ $phase != running ]] || ((EUID == 0)) || die "only root can enter the coordinator's namespace"
}

ask() {
  ip netns exec "$name-coordinator" ./role.sh ask "127.0.0.1:$port" "$@"
}

fetch() {
  local status
  status=$(./role.sh wait)
  conclude "$status"
}

teardown() {
  local namespace
  ./role.sh stop
  if [[ -e $made ]]; then
    while read -r namespace; do
      [[ ! -e /run/netns/$namespace ]] || ip netns delete "$namespace"
    done <"$made"
  fi
  rm -rf state
}

dispatch "$@"
