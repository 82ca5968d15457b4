# Sourced by a test: starts a daemon on genome.fa and other.fa, and stops it at the end.
# shellcheck shell=bash disable=SC2154 # the test sets $targets
set -e

coproc { exec telltale serve --listen 127.0.0.1:0 --log-format none \
    --reference genome=genome.fa --reference other=other.fa; }
daemon=$COPROC_PID
trap 'kill $daemon; wait' EXIT
read -r _ _ url <&"${COPROC[0]}"
until curl --noproxy '*' -fso /dev/null "$url/readyz"; do sleep 0.02; done

# same NAMES VIEW FORMAT [OPTION=VALUE]...
# Fails unless the route and `scan` give the same bytes for the files in $targets.
same() {
    local flags=(--view "$2" --format "$3") path="$1/$2?format=$3" parts=() files=()
    for name in ${1/,/ }; do flags+=(-r "$name.fa"); done
    for option in "${@:4}"; do flags+=("--${option/_/-}") path+="&$option"; done
    for file in $targets; do parts+=(-F "targets=@$file") files+=("$file"); done
    curl --noproxy '*' -fsS "${parts[@]}" "$url/v1/references/$path" >served
    telltale scan --threads 1 "${flags[@]}" "${files[@]}" >printed 2>remarks
    if [ ! -s printed ] || ! cmp served printed; then
        echo "differs for $targets: $*" >&2
        exit 1
    fi
}
