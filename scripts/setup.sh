# Sourced by the other scripts: installs what is missing and builds. Prints only on standard error
# and reads nothing, so a script's own input and output stay untouched.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

build_packages=(cmake ninja-build clang-19 lld-19 llvm-19-dev gcc libc6-dev libstdc++-12-dev
    zlib1g-dev libzstd-dev libintelrdfpmath-dev libutf8proc-dev libxxhash-dev libffi-dev
    libedit-dev libncurses-dev libbsd-dev libmd-dev libpcre2-dev)

# need_packages NAME...: installs those Debian packages that are not there yet.
need_packages() {
    # On another system the build itself will say what it lacks.
    command -v dpkg-query >/dev/null || return 0
    local installed package missing=() as_root=()
    installed=$(dpkg-query -W -f '${Package}:${db:Status-Status} ' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ " $installed" == *" $package:installed "* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    ((EUID == 0)) || as_root=(sudo)
    echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        echo "$output" >&2
        return 1
    }
}

# need_clients: installs pyarrow, Polars, DuckDB, Spark and the like in build/clients.
need_clients() {
    local clients=$root/build/clients
    cmp -s "$root/scripts/clients.txt" "$clients/clients.txt" && return
    need_packages python3 python3-venv
    echo "Installing the Python clients in $clients" >&2
    quietly python3 -m venv "$clients"
    quietly "$clients/bin/pip" install -r "$root/scripts/clients.txt"
    cp "$root/scripts/clients.txt" "$clients/"
}

# build DIRECTORY TARGET [CMAKE_OPTION...]
build() {
    local directory=$1 target=$2
    shift 2
    mkdir -p "$directory"
    # Both ends of a pipeline may be scripts/run, and two builds must not share a directory.
    (
        flock 9
        if [[ ! -f $directory/build.ninja || ! -x $directory/uro && ! -x $directory/$target ]]; then
            need_packages "${build_packages[@]}"
            echo "Building Uro in $directory" >&2
            quietly cmake -S "$root" -B "$directory" -G Ninja "$@"
        elif (($#)); then
            quietly cmake -S "$root" -B "$directory" "$@"
        fi
        quietly ninja -C "$directory" "$target"
    ) 9>"$directory/.lock"
}
