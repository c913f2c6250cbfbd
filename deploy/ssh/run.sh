#!/usr/bin/env bash
# Runs this folder on the hosts of an inventory; see README.txt.
#
# Remote commands are plain words, which any login shell reads alike. Each host has a folder of
# its own, even where the hosts share a file system.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

read -ra ssh <<<"${CHROMESH_SSH:-ssh}"
hosts_at_once=8

# on HOST COMMAND: a host is its position in the inventory.
on() {
  "${ssh[@]}" -T -o BatchMode=yes -o ConnectTimeout=30 -o ServerAliveInterval=30 \
    ${ssh_ports[$1]:+-p "${ssh_ports[$1]}"} -- "${logins[$1]}" "$2"
}

folder_on() {
  echo "$remote_dir/$name-$1"
}

# everywhere FUNCTION: calls it for each host, and names the hosts on which it failed.
everywhere() {
  local first host jobs failed=()
  for ((first = 0; first < ${#logins[@]}; first += hosts_at_once)); do
    jobs=()
    for ((host = first; host < first + hosts_at_once && host < ${#logins[@]}; host++)); do
      "$1" "$host" </dev/null &
      jobs[host]=$!
    done
    for host in "${!jobs[@]}"; do
      wait "${jobs[host]}" || failed+=("${logins[host]}")
    done
  done
  ((${#failed[@]} > 0)) || return 0
  echo "error: could not ${1//_/ } on ${failed[*]}" >&2
  return 3
}

# Only the coordinator's host is given the graph.
start_daemons() {
  local folder seat command files=(common.sh role.sh settings.sh token image/root)
  folder=$(folder_on "$1")
  command="mkdir -p -m 700 $folder && /usr/bin/test -O $folder && tar -xzof - -C $folder"
  if (($1 == 0)); then
    files+=(input)
    command+=" && $folder/role.sh start coordinator $port"
  fi
  for ((seat = first_seats[$1]; seat < first_seats[$1 + 1]; seat++)); do
    command+=" && $folder/role.sh start daemon $seat '$endpoint' '${addresses[$1]}'"
  done
  tar -cf - "${files[@]}" | gzip -1 | on "$1" "$command"
}

copy_results() {
  local folder wanted=(logs)
  folder=$(folder_on "$1")
  (($1 > 0)) || wanted+=(results)
  # tar exits with 1 for a log that grew while it was read.
  { on "$1" "tar -cf - -C $folder ${wanted[*]}" || (($? == 1)); } | tar -xof - "${wanted[@]}"
}

# The results are copied before they are removed.
clean_up() {
  local folder status=0
  folder=$(folder_on "$1")
  on "$1" "/usr/bin/test -O $folder" || status=$?
  ((status == 0)) || return $((status != 1))
  on "$1" "/usr/bin/test -x $folder/role.sh && $folder/role.sh stop" || status=$?
  ((status == 1)) || copy_results "$1" || return
  on "$1" "rm -rf $folder"
}

launch() {
  local address=${addresses[0]} connection endpoint
  (($# == 0)) || die "launch takes no arguments"
  need "${ssh[0]}" tar gzip
  # A login may be an alias that only this machine knows.
  if [[ -z $address ]]; then
    connection=$(on 0 "printenv SSH_CONNECTION" </dev/null) || die "cannot log in to ${logins[0]}"
    read -r _ _ address _ <<<"${connection##*$'\n'}"
  fi
  [[ $address =~ ^[[:alnum:]_.:%-]+$ ]] || die "give ${logins[0]} an address= in the inventory"
  endpoint=$(host_port "$address" "$port")
  everywhere start_daemons
  echo "The coordinator is at $endpoint." >&2
}

survey() {
  local folder answer status=0
  need "${ssh[0]}"
  folder=$(folder_on 0)
  answer=$(on 0 "/usr/bin/test -O $folder -a -x $folder/role.sh && $folder/role.sh phase" \
    </dev/null) || status=$?
  ((status <= 1)) || die "no word from ${logins[0]}"
  ((status == 0)) || answer=idle
  read -r phase detail <<<"${answer##*$'\n'}"
}

# What a login prints by itself comes before the run's name.
ask() {
  local answer
  answer=$(on 0 "echo $name && $(folder_on 0)/role.sh ask 127.0.0.1:$port $*") || return
  echo "${answer#*"$name"$'\n'}"
}

fetch() {
  local status
  status=$(on 0 "$(folder_on 0)/role.sh wait" </dev/null) ||
    die "no word from the coordinator on ${logins[0]}; if it was launched, fetch again"
  status=${status##*$'\n'}
  # A dead host must not hide how the run ended.
  everywhere copy_results || copy_results 0 </dev/null
  conclude "$status"
}

teardown() {
  everywhere clean_up
}

dispatch "$@"
