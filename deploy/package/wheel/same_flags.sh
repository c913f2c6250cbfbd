#!/usr/bin/env bash
# same_flags.sh BUILD COMMAND...: runs a pip command so that it compiles as the build in BUILD did,
# and so finds every object in the compiler's cache.
set -euo pipefail
cache=$1/CMakeCache.txt
shift

setting() {
  sed -n "s/^$1:[A-Z]*=//p" "$cache"
}

CXX=$(setting CMAKE_CXX_COMPILER) \
  CMAKE_CXX_COMPILER_LAUNCHER=$(setting CMAKE_CXX_COMPILER_LAUNCHER) \
  CMAKE_ARGS="-DCHROMESH_WERROR=$(setting CHROMESH_WERROR)" \
  exec "$@"
