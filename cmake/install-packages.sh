#!/usr/bin/env bash
# install-packages.sh BUILD_DIR GROUP...: installs the groups' packages from packages.txt, under the
# names that this system's release has for them. Those that it lacks are named and left out.
set -euo pipefail

list=$(dirname "${BASH_SOURCE[0]}")/packages.txt
# Spares every later command a new look at apt's lists.
not_offered=$1/packages-not-offered.txt
shift

installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

offered() {
  [[ $(LC_ALL=C apt-cache policy -o APT::Cmd::Pattern-Only=true "$1") =~ Candidate:\ [0-9] ]]
}

# first TEST A|B|...: prints the first name that passes the test.
first() {
  local name names
  IFS='|' read -ra names <<<"$2"
  for name in "${names[@]}"; do
    if "$1" "$name"; then echo "$name" && return; fi
  done
  return 1
}

leave_out() {
  echo "dev: apt offers no $1 here; if a step needs it, install your system's version" >&2
}

mapfile -t wanted < <(for group; do sed -n "s/^$group://p" "$list"; done | xargs -n1)
if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "dev: no apt here, so install your system's versions of these Debian packages:" >&2
  echo "  ${wanted[*]%%|*}" >&2
  command -v cmake >/dev/null && command -v ninja >/dev/null && exit
  exit 2
fi

missing=()
for package in "${wanted[@]}"; do
  if first installed "$package" >/dev/null; then continue; fi
  if grep -qsxF -e "$package" "$not_offered" && ! first offered "$package" >/dev/null; then
    leave_out "$package"
  else
    missing+=("$package")
  fi
done
((${#missing[@]})) || exit 0

as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "dev: no sudo here; as root, install with apt-get: ${missing[*]//|/ or }" >&2
    exit 2
  fi
  as_root=(sudo)
fi
"${as_root[@]}" apt-get update -qq >&2

names=() lacking=()
for package in "${missing[@]}"; do
  if name=$(first offered "$package"); then names+=("$name"); else lacking+=("$package"); fi
done
# An update that reached no server exits with 0 too, and says nothing about what is offered.
if ((${#lacking[@]})) && [[ -z $(apt-get indextargets) ]]; then
  echo "dev: apt has no package lists; see what \`apt-get update\` says" >&2
  exit 2
fi
for package in "${lacking[@]}"; do
  leave_out "$package"
  mkdir -p "$(dirname "$not_offered")"
  echo "$package" >>"$not_offered"
done
((${#names[@]})) || exit 0
echo "dev: installing ${names[*]}" >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${names[@]}" >&2
