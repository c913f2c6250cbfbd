#!/usr/bin/env bash
# build.sh PYTHON BUILD OUT: writes the wheel to the folder OUT. PYTHON has pip, scikit-build-core
# and wheel. BUILD is a finished build, whose objects the compiler's cache supplies.
set -euo pipefail
python=$1 build=$2 out=$3
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source=$(cd "$here/../../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Beside BUILD, every relative path is as it was there.
CCACHE_BASEDIR=$source SKBUILD_BUILD_DIR=$build-wheel "$here/same_flags.sh" "$build" \
  "$python" -m pip wheel --quiet --no-deps --no-build-isolation --wheel-dir "$scratch" "$source"

# The wheel needs only glibc of a system, in no later version than this one's.
if glibc=$(getconf GNU_LIBC_VERSION 2>/dev/null) && [[ $glibc =~ ([0-9]+)\.([0-9]+) ]]; then
  tag=manylinux_${BASH_REMATCH[1]}_${BASH_REMATCH[2]}_$(uname -m)
  "$python" -m wheel tags --remove --platform-tag "$tag" "$scratch"/*.whl >/dev/null
fi
rm -f "$out"/chromesh-*.whl
mv "$scratch"/*.whl "$out"
echo "wrote $(echo "$out"/chromesh-*.whl)"
