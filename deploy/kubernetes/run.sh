#!/usr/bin/env bash
# Runs this folder in kubectl's current context and namespace; see README.txt.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

how_to_go_on="To start anew: run.sh teardown, then run.sh launch."
# A pull may fail a few times, as when many pods ask at once.
most_seconds_stuck=120
# A Job waits up to 10 minutes before it replaces a pod.
most_seconds_absent=1200

# publish IMAGE BUILD_ARGUMENTS...: an image without a registry or an owner has nowhere to go.
publish() {
  need docker
  docker build --quiet --tag "$@"
  if [[ $1 == */* ]]; then docker push "$1"; else echo "Built $1, and pushed it nowhere." >&2; fi
}

publish_images() {
  publish "$image" image
  [[ $coordinator_image == "$image" ]] ||
    publish "$coordinator_image" --file coordinator.Dockerfile input
}

# Sets `job` to the Job's name and the conditions that hold, or to nothing if there is none, and
# `pods` to a line for each pod, oldest first:
#   COMPONENT|NAME|READY|EXIT CODE|EXIT CODE BEFORE A RESTART|WHY IT WAITS|MESSAGE
look() {
  local field row='{.metadata.labels.app\.kubernetes\.io/component}|{.metadata.name}'
  row+='|{.status.conditions[?(@.type=="Ready")].status}'
  for field in {state,lastState}.terminated.exitCode state.waiting.{reason,message}; do
    row+="|{.status.containerStatuses[*].$field}"
  done
  job=$(kubectl get job "$name-coordinator" --ignore-not-found \
    --output 'jsonpath={.metadata.name} {.status.conditions[?(@.status=="True")].type} ') &&
    pods=$(kubectl get pods --selector "app.kubernetes.io/instance=$name" \
      --sort-by .metadata.creationTimestamp --output "jsonpath={range .items[*]}$row{\"\\n\"}{end}")
}

# of_pods COMPONENT N: that field of its pods' lines.
of_pods() {
  awk -F'|' -v component="$1" -v n="$2" '$1 == component && $n != "" { print $n }' <<<"$pods"
}

ready() {
  [[ $(of_pods "$1" 3) == *True* ]]
}

# Whether the run is over; if so, sets `status`.
ended() {
  local pod
  status=$(of_pods coordinator 4 | tail -n 1)
  if [[ $job == *" Complete "* ]]; then
    status=0
  elif [[ $job == *" Failed "* ]]; then
    [[ $status == [124] ]] || status=3
  else
    # A signal gives 3 as well, so the Job tries on. Its next pod knows if that was a verdict.
    [[ $status == 3 ]] || return 1
    pod=$(awk -F'|' '$1 == "coordinator" && $4 == 3 { pod = $2 } END { print pod }' <<<"$pods")
    [[ $(kubectl logs "$pod" --tail=1) == *"(recorded in "* ]]
  fi
}

# stuck COMPONENTS: describes the first pod that will not run until something is changed.
stuck() {
  awk -F'|' -v components="^($1)\$" '$1 !~ components { next }
    $6 ~ /Image|^CreateContainer/ { print "pod " $2 " cannot start: " $6 ": " $7; exit }
    $1 == "daemon" && $3 != "True" && ($4 == 2 || $5 == 2) {
      print "pod " $2 " is refused a seat; `kubectl logs " $2 "` says why"; exit
    }' <<<"$pods"
}

# await COMPONENT OTHERS CONDITION...: gives up if that component or one of the others is stuck, or
# if that one stays away. A coordinator that runs has timeouts of its own.
await() {
  local trouble='' pause=1 failures=0 seconds_stuck=0 seconds_absent=0
  local again="Nothing was stopped; mend that, and repeat this command."
  while true; do
    if look; then
      [[ -n $job ]] || die "nothing was launched"
      if "${@:3}"; then return; fi
      failures=0
      trouble=$(stuck "$1${2:+|$2}")
      [[ -n $trouble ]] || seconds_stuck=0
      if ready "$1"; then seconds_absent=0; fi
    elif ((++failures == 10)); then
      die "the cluster does not answer"
    fi
    [[ -z $trouble ]] || ((seconds_stuck > 0)) || echo "warning: $trouble" >&2
    ((seconds_stuck < most_seconds_stuck)) || die "$trouble"$'\n'"$again"
    ((seconds_absent < most_seconds_absent)) ||
      die "no $1 pod has run for $((most_seconds_absent / 60)) minutes; \`kubectl get events\`" \
        "says why."$'\n'"$again"
    sleep "$pause"
    [[ -z $trouble ]] || ((seconds_stuck += pause))
    ((seconds_absent += pause))
    ((pause >= 30)) || ((pause += pause / 4 + 1))
  done
}

launch() {
  [[ $# == 0 || $* == --no-build ]] || die "usage: run.sh launch [--no-build]"
  need kubectl
  look || die "the cluster does not answer"
  ! ended || die "this run has ended. $how_to_go_on"
  (($# > 0)) || publish_images
  rm -rf state results/failure.txt
  # Applied from the client, the ConfigMap would be copied into an annotation, which holds 256 KiB.
  kubectl apply --server-side --filename manifests
}

survey() {
  local trouble
  need kubectl
  look || die "the cluster does not answer"
  trouble=$(stuck 'coordinator|daemon')
  if [[ -z $job ]]; then
    phase=idle
  elif ended || [[ $status == [0124] ]]; then
    # The Job's conditions come a moment after its pod's end.
    phase=ended detail=$status
  elif ready coordinator; then
    phase=running
    detail=$(awk -F'|' '$1 == "coordinator" && $3 == "True" { pod = $2 } END { print pod }' \
      <<<"$pods")
    [[ -z $trouble ]] || echo "warning: $trouble" >&2
  elif [[ -z $trouble && -n $status ]]; then
    phase=pending detail="The coordinator's last pod ended with status $status; the Job's next"
    detail+=" will continue the run, or repeat why it failed."
  else
    phase=pending detail="No coordinator runs yet: ${trouble:-\`kubectl get events\` says why}."
  fi
}

# The coordinator listens on its pod's address alone.
ask() {
  local address
  address=$(kubectl get pod "$detail" --output 'jsonpath={.status.podIP}') || return
  kubectl exec "$detail" --container coordinator -- /usr/bin/chromesh status \
    --token-file /secret/token --coordinator "$(host_port "$address" "$port")" "$@"
}

copy_results() {
  local pod
  for pod in $(of_pods coordinator 2); do kubectl logs "$pod" || true; done >logs/coordinator.log
  kubectl delete --filename reader.yaml --ignore-not-found >/dev/null
  kubectl create --filename reader.yaml >/dev/null
  await reader '' ready reader
  kubectl exec "$name-reader" -- tar -cf - -C /results . | tar -xof - -C results
  kubectl delete --filename reader.yaml >/dev/null
  mkdir -p state
  touch state/fetched
}

fetch() {
  need kubectl tar
  await coordinator daemon ended
  copy_results
  conclude "$status"
}

# The results are copied before their volume is removed.
teardown() {
  need kubectl
  look || die "the cluster does not answer"
  if [[ ! -e state/fetched ]]; then
    if ended || { [[ $status == 3 ]] && ! ready coordinator; }; then copy_results; fi
  fi
  kubectl delete --filename reader.yaml --filename manifests --ignore-not-found
  rm -rf state
}

dispatch "$@"
