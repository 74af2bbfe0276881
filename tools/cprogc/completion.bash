# Completion for cprogc. It takes the options and their values from --help.
# shellcheck shell=bash

# The first word of each row under the headings that match.
_cprogc_rows() {
  "$1" --help | awk -v heading="$2" '/^[^ ]/ { inside = $0 ~ heading } inside && /^  [^ ]/ { print $1 }'
}

_cprogc() {
  local command=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} words
  # Bash splits an option at its '='.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  case $option in
  --route) words="auto $(_cprogc_rows "$command" '^Routes')" ;;
  --emit) words=$(_cprogc_rows "$command" '^Forms') ;;
  --from) words='cprog dioph spec pnml lola tts smt2 mlir llvm c' ;;
  --expect) words='reachable unreachable equivalent different' ;;
  --answers) words='smtlib mcc' ;;
  *) [[ $word == -* ]] && words=$(_cprogc_rows "$command" . | sed -n 's/\[.*//; s/=.*/=/; /^-/p') ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
  [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
  return 0
}

complete -o default -F _cprogc cprogc
