# shellcheck shell=bash
# bash completion for atr. The candidates come from `atr complete`; see atr-complete(1).

# Splits a command line into `words`, and leaves any open quote in `quote`. bash's own words end at
# each colon, and expanding the line instead would run what a file's name holds.
_atr_split() {
    local line=$1 word='' begun='' letter i
    words=() quote=''
    for ((i = 0; i < ${#line}; i++)); do
        letter=${line:i:1}
        if [[ $letter == "$quote" ]]; then
            quote=''
        elif [[ $letter == \\ && (-z $quote || $quote == \" && ${line:i+1:1} == [\$\`\"\\]) ]]; then
            word+=${line:i+1:1} begun=yes i=$((i + 1))
        elif [[ -z $quote && $letter == [\'\"] ]]; then
            quote=$letter begun=yes
        elif [[ -z $quote && $letter == [[:space:]] ]]; then
            [[ -z $begun ]] || words+=("$word")
            word='' begun=''
        else
            word+=$letter begun=yes
        fi
    done
    words+=("$word")
}

# Adds text to the reply, spelled so that it stays text inside the open quote.
_atr_reply() {
    local text=$1 special
    case $quote in
    \') text=${text//\'/"'\\''"} ;;
    \")
        for special in \\ \$ \` \"; do text=${text//"$special"/"\\$special"}; done
        text=${text//!/'"\!"'}
        ;;
    *) printf -v text %q "$text" ;;
    esac
    COMPREPLY+=("$text")
}

_atr() {
    local line=${COMP_LINE:0:COMP_POINT} words quote kind candidate kept answer
    _atr_split "$line"
    answer=$("${words[0]/#\~\//$HOME/}" complete -- "${words[@]:1}" 2>/dev/null)
    # Only $2, the part after the last colon or quote, is replaced.
    _atr_split "${line%"$2"}"
    kept=${words[${#words[@]} - 1]}
    COMPREPLY=()
    {
        read -r kind
        while IFS= read -r candidate; do
            candidate=${candidate%%$'\t'*}
            [[ $candidate != */ ]] || compopt -o nospace
            _atr_reply "${candidate:${#kept}}"
        done
    } <<<"$answer"
    [[ $kind != files ]] || compopt -o default
}

complete -F _atr atr
