#!/usr/bin/env bash
# manual.sh BIN OUT: writes a man page for each program and command, from its --help.
set -euo pipefail
bin=$1 out=$2
rm -rf "$out"
mkdir -p "$out"
version=$("$bin/chromesh" --version)
mapfile -t commands < <("$bin/chromesh" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')

others=$(printf 'chromesh-%s(1), ' node "${commands[@]}")
printf '[SEE ALSO]\nchromesh(1), %s\n' "${others%, }" >"$out/see-also"

# page NAME PROGRAM [COMMAND]
page() {
  local summary
  summary=$("$bin/$2" "${@:3}" --help | sed -n '1s/\.$//p')
  help2man --no-info --locale=C.UTF-8 --name="$summary" --source="$version" \
    --version-string="${version#* }" --help-option="${*:3} --help" --include="$out/see-also" \
    "$bin/$2" | sed "/^\.TH /s/^\.TH [^ ]*/.TH ${1^^}/; /^\.SH NAME/{n;s/^[^ ]*/${1//-/\\\\-}/}" |
    gzip -9n >"$out/$1.1.gz"
}

page chromesh-node chromesh-node
for command in "${commands[@]}"; do page "chromesh-$command" chromesh "$command"; done
page chromesh chromesh
rm "$out/see-also"
