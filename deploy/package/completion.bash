# Bash completion for chromesh and chromesh-node. It reads the program's own --help, so it also
# serves a program built on the package: complete -o default -F _chromesh my-program

_chromesh() {
  local program=$1 current=$2 previous=$3 command=() help entry words=
  if [[ $program != *chromesh-node ]] && ((COMP_CWORD > 1)); then command=("${COMP_WORDS[1]}"); fi
  # An entry of the help may be wrapped; this puts each on one line.
  help=$("$program" "${command[@]}" --help 2>/dev/null | sed -z 's/\n \{20,\}/ /g')

  if [[ $previous == --* ]] && entry=$(grep -m1 -e "^  $previous [A-Z]" <<<"$help"); then
    words=$(sed -n 's/.*\[\(.*\)\]$/\1/p' <<<"$entry")
  elif [[ $current == -* ]]; then
    words=$(grep -o -e '^  --[a-z-]*' <<<"$help" || echo --help --version)
  elif ((COMP_CWORD == 1)); then
    words=$(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' <<<"$help")
  elif ((COMP_CWORD == 2)); then
    words=$(sed -n '/^Arguments:/{n;s/.*\[\(.*\)\]$/\1/p}' <<<"$help")
  fi
  # With no match, Bash completes file names.
  mapfile -t COMPREPLY < <(compgen -W "${words//,/ }" -- "$current")
}

complete -o default -F _chromesh chromesh chromesh-node
