#!/usr/bin/env bash
# Runs this folder in kubectl's current context and namespace; see README.txt.
# shellcheck source-path=SCRIPTDIR/../scripts disable=SC1091,SC2154 # settings.sh assigns the rest
cd -- "$(dirname -- "$0")" || exit 2
source ./common.sh

coordinator=app.kubernetes.io/instance=$name,app.kubernetes.io/component=coordinator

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

launch() {
  [[ $# == 0 || $* == --no-build ]] || die "usage: run.sh launch [--no-build]"
  need kubectl
  (($# > 0)) || publish_images
  # Applied from the client, the ConfigMap would be copied into an annotation, which holds 256 KiB.
  kubectl apply --server-side --filename manifests
}

# Prints the job's conditions that hold, such as Complete or Failed.
conditions() {
  kubectl get job "$name-coordinator" "$@" \
    --output 'jsonpath={.status.conditions[?(@.status=="True")].type}'
}

copy_results() {
  kubectl delete --filename reader.yaml --ignore-not-found >/dev/null
  kubectl create --filename reader.yaml >/dev/null
  kubectl wait --for=condition=Ready --timeout=10m "pod/$name-reader" >/dev/null
  kubectl exec "$name-reader" -- tar -cf - -C /results . | tar -xof - -C results
  kubectl delete --filename reader.yaml >/dev/null
}

fetch() {
  local state status=0
  need kubectl tar
  while true; do
    state=" $(conditions) "
    [[ $state != *" Complete "* && $state != *" Failed "* ]] || break
    sleep 5
  done
  if [[ $state == *" Failed "* ]]; then
    status=$(kubectl get pods --selector "$coordinator" --sort-by .metadata.creationTimestamp \
      --output 'jsonpath={.items[*].status.containerStatuses[*].state.terminated.exitCode}')
    status=${status##* }
    [[ $status == [124] ]] || status=3
  fi
  kubectl logs --selector "$coordinator" --tail=-1 >logs/coordinator.log || true
  copy_results
  conclude "$status"
}

# The results are copied before their volume is removed.
teardown() {
  local state
  need kubectl
  state=$(conditions --ignore-not-found)
  if [[ $state =~ Complete|Failed && ! -e results/stats.json ]]; then copy_results; fi
  kubectl delete --filename reader.yaml --filename manifests --ignore-not-found
}

dispatch "$@"
