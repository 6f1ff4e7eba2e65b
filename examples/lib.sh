# shellcheck shell=bash disable=SC2034,SC2154
# Shared by the examples. Each sets usage, and the defaults of cutoff, points and directory.

export LC_ALL=C
format=png force=() least_cutoff=1e5

refuse() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 2
}

read_arguments() {
    local named=''
    while (($# > 0)); do
        case $1 in
        --lambda-max=* | --points=* | --format=*)
            set -- "${1%%=*}" "${1#*=}" "${@:2}"
            continue
            ;;
        --lambda-max | --points | --format)
            [[ -n ${2:-} ]] || refuse "$1 needs a value"
            case $1 in
            --lambda-max) cutoff=$2 ;;
            --points) points=$2 ;;
            --format) format=$2 ;;
            esac
            shift
            ;;
        --force) force=(--force) ;;
        --help | -h) echo "$usage" && exit ;;
        *)
            [[ $1 != -* && -z $named ]] || refuse "'$1' is no option; see --help"
            named=$1
            ;;
        esac
        shift
    done
    directory=${named:-$directory}
    [[ $format =~ ^(png|svg|pdf)$ ]] || refuse "--format is '$format'; give png, svg or pdf"
    [[ $points =~ ^([2-9]|[1-9][0-9]{1,2})$ ]] || refuse "--points is '$points'; give 2 to 999"
    if [[ ! $cutoff =~ ^[0-9.]+([eE]\+?[0-9]+)?$ ]] || ! awk "BEGIN { exit $cutoff < $least_cutoff }"; then
        refuse "--lambda-max is '$cutoff'; give a number such as 1e6, and at least $least_cutoff"
    fi
}

# Usage: enter_directory PATH   Sets program, and moves to PATH, the output directory or one in it.
enter_directory() {
    local built
    built=$(dirname "$0")/../build/cyclezeta
    [[ -x $built ]] || built=cyclezeta
    program=$(command -v "${CYCLEZETA:-$built}") ||
        refuse "cyclezeta was not found; run scripts/quickstart, or set CYCLEZETA to the program"
    program=$(realpath "$program")
    if [[ -d $directory && -n $(ls -A "$directory") && ${#force[@]} == 0 ]]; then
        refuse "'$directory' is not empty; name another directory, or add --force"
    fi
    mkdir -p "$1" || refuse "cannot make '$directory'; name another directory"
    cd "$1" || exit
}

# Usage: sweep_and_draw NAME QUANTITY ARGUMENT...   Leaves NAME.h5, NAME.csv and the figures.
sweep_and_draw() {
    local table figure=$1-sweep-$2
    # The table goes through a variable, so that a refused sweep leaves an earlier table alone.
    table=$("$program" sweep "${@:3}" --lambda-max "$cutoff" -o "$1.h5" "${force[@]}")
    echo "$table" >"$1.csv"
    "$program" plot "$1.h5" -o . --format "$format" "${force[@]}" >figures.txt
    if grep -qxF "./$figure.$format" figures.txt; then
        echo "figure: $directory/$figure.$format" >&2
    else
        echo "figure: run gnuplot $figure.gp in $directory" >&2
    fi
}
