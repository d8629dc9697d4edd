# Bash completion for ltlpath. It reads --help, so it also knows backends that a build adds.
_ltlpath() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=() help words
  ((COMP_CWORD > 1)) && command=("${COMP_WORDS[1]}")
  [[ ${command[0]} == gen ]] && ((COMP_CWORD > 2)) && command+=("${COMP_WORDS[2]}")
  help=$("${COMP_WORDS[0]}" "${command[@]}" --help 2>/dev/null)

  if [[ $current == -* ]]; then
    words=$(grep -E '^  -' <<<"$help" | awk '{print $1}' | tr ',' ' ')
  elif [[ $previous == --backend ]]; then
    words=$(sed -n 's/^  --backend NAME *\(.*\);.*/\1/p' <<<"$help" | tr -d ',')
  elif [[ $previous == --* ]]; then
    words=$(awk -v flag="$previous" '$1 == flag && $2 ~ /\|/ {print $2}' <<<"$help" | tr '|' ' ')
  else
    words=$(sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\) .*/\1/p' <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _ltlpath ltlpath ltlpath-mpi
