#!/usr/bin/env bash
# Runs this folder under Docker Compose; see README.txt.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

compose() {
  local tool=(docker compose)
  need docker
  if ! docker compose version >/dev/null 2>&1; then
    need docker-compose
    tool=(docker-compose)
  fi
  # Older versions give up after a minute, and a large mesh takes longer to start.
  COMPOSE_HTTP_TIMEOUT=${COMPOSE_HTTP_TIMEOUT:-900} \
    "${tool[@]}" --project-name "$name" --file docker-compose.yml "$@"
}

# containers [SERVICE]
containers() {
  docker ps --all --quiet --filter "label=com.docker.compose.project=$name" \
    --filter "label=com.docker.compose.service${1:+=$1}"
}

save_logs() {
  local container service
  docker ps --all --filter "label=com.docker.compose.project=$name" \
    --format '{{.ID}} {{.Label "com.docker.compose.service"}}' |
    while read -r container service; do
      docker logs "$container" >"logs/$service.log" 2>&1
    done
}

# The containers must run as the owner of the token, by the number that the engine gives them.
choose_user() {
  local owner=$user security
  security=$(docker info --format '{{.SecurityOptions}}' 2>/dev/null) || true
  if [[ $security == *name=rootless* ]]; then
    owner=$(id -u):$(id -g)
    export CHROMESH_USER=0:0
  elif [[ $security == *name=userns* ]] && ! grep -q userns_mode docker-compose.yml; then
    die "this Docker remaps users, so no container could read the token; if your site allows it," \
      "add 'userns_mode: host' under x-container in docker-compose.yml"
  fi
  [[ $(stat -c %u token) == "${owner%:*}" ]] ||
    die "the containers run as $owner, who must own their files:" \
      "chown -R $owner token input results"
}

launch() {
  (($# == 0)) || die "launch takes no arguments"
  need docker
  choose_user
  rm -f results/failure.txt
  docker build --quiet --tag "$name" image >/dev/null
  compose up --detach --no-build
}

survey() {
  local container state code
  need docker
  container=$(containers coordinator) || die "Docker does not answer"
  phase=idle
  [[ -n $container ]] || return 0
  state=$(docker inspect --format '{{.State.Status}} {{.State.ExitCode}}' "$container") ||
    die "no word from the coordinator's container"
  read -r state code <<<"$state"
  # Docker restarts a coordinator that has failed, which then only repeats its verdict.
  if [[ -r results/failure.txt ]]; then
    phase=ended detail=$(sed -n '1s/.* status //p' results/failure.txt)
  elif [[ $state == exited || $state == dead ]]; then
    phase=ended detail=$code
  elif [[ $state == running ]]; then
    phase=running detail=$container
  else
    phase=pending detail="The coordinator's container is $state."
  fi
}

# The network has no way in from outside.
ask() {
  docker exec "$detail" /usr/bin/chromesh status --token-file /token \
    --coordinator "127.0.0.1:$port" "$@"
}

fetch() {
  local coordinator state status
  coordinator=$(containers coordinator)
  [[ -n $coordinator ]] || die "nothing was launched"
  # A coordinator that is restarted has not had its last word, and `docker wait` may even print 0
  # for it. Only one that stays down has a status.
  while true; do
    docker wait "$coordinator" >/dev/null || true
    state=$(docker inspect --format '{{.State.Running}} {{.State.ExitCode}}' "$coordinator") ||
      die "no word from the coordinator's container"
    [[ $state == true* ]] || break
    sleep 1
  done
  status=${state#* }
  # The daemons of a failed run are restarted, and would look for the coordinator for ever.
  [[ $status == 0 ]] || compose stop 2>/dev/null
  save_logs
  conclude "$status"
}

# When many containers stop at once, Docker Engine may lose count of a network's endpoints and
# refuse to remove it, at which Compose gives up on the volumes.
finish_teardown() {
  [[ -z $(containers) ]] || die "could not remove the containers"
  docker volume ls --quiet --filter "label=com.docker.compose.project=$name" |
    xargs -r docker volume rm >/dev/null
  echo "warning: the network ${name}_mesh is empty, but Docker keeps it until its next restart;" \
    "then: docker network rm ${name}_mesh" >&2
}

teardown() {
  need docker
  docker info >/dev/null
  compose down --volumes || finish_teardown
  [[ -z $(docker images --quiet "$name") ]] || docker rmi "$name" >/dev/null
}

dispatch "$@"
