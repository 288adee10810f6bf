# Bash completion for uro. It needs nothing from the bash-completion package.

# _uro_offer COMPGEN_OPTION...: adds the matches for the word under the cursor.
_uro_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "${COMP_WORDS[COMP_CWORD]}")
}

_uro_offer_files() {
    compopt -o filenames 2>/dev/null
    _uro_offer "$@"
}

_uro_offer_options() {
    local tuning='-O0 -O1 -O2 -O3 --without'
    local script="-e $tuning -g --time -h --help"
    local run="$script -C -0 --dry-run --threads --no-cache"
    case $1 in
    '') _uro_offer -W "$run --version" ;;
    run) _uro_offer -W "$run" ;;
    check) _uro_offer -W '-e --without --time -h --help' ;;
    emit) _uro_offer -W "$script --cpu" ;;
    explain) _uro_offer -W "$script" ;;
    undo) _uro_offer -W '--list --dry-run' ;;
    build) _uro_offer -W "$script --cpu -o -c --shared --header" ;;
    bench) _uro_offer -W "--var --input --seed --rows --seconds --threads --json $tuning" ;;
    esac
}

_uro() {
    local action='' has_script='' option='' word
    COMPREPLY=()
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $option ]]; then
            [[ $option == -e ]] && has_script=yes
            option=
        else
            case $word in
            -e | -o | -C | --cpu | --header | --without | \
                --var | --input | --seed | --rows | --seconds | --threads)
                option=$word
                ;;
            -?*) ;;
            run | check | emit | build | bench | help) action=${action:-$word} ;;
            describe | explain | undo)
                if [[ -f $word ]]; then has_script=yes; else action=${action:-$word}; fi
                ;;
            *) has_script=yes ;;
            esac
        fi
        # What follows a script that is to be run belongs to the script.
        if [[ $has_script && ${action:-run} == run ]]; then
            _uro_offer_files -f
            return 0
        fi
    done

    case $option in
    -C) _uro_offer_files -d ;;
    -o | --header | --input) _uro_offer_files -f ;;
    --cpu) _uro_offer -W 'native x86-64 x86-64-v2 x86-64-v3 x86-64-v4' ;;
    --without) _uro_offer -W all ;;
    '')
        if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
            _uro_offer_options "$action"
        elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == emit ]]; then
            _uro_offer -W 'typed ir asm'
        elif [[ $action == describe && $has_script ]]; then
            compopt -o nospace 2>/dev/null
            _uro_offer -W 'separator= header= skip= decimal= dates= encoding='
        elif [[ $action == describe ]]; then
            _uro_offer_files -f
        elif [[ $action != bench && $action != help && $action != undo ]]; then
            [[ $action ]] || _uro_offer -W 'run check emit explain build bench describe undo help'
            _uro_offer_files -d
            _uro_offer_files -f -X '!*.uro'
        fi
        ;;
    esac
    return 0
}

complete -F _uro uro
