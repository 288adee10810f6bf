# Sourced by the other scripts: installs what is missing and builds. Prints only on standard error
# and reads nothing, so a script's own input and output stay untouched.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

mapfile -t build_packages < <(awk '/^[a-z]/ { print $1 }' "$root/cmake/packages.txt")
build_packages+=(cmake ninja-build gcc)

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
    quietly "$clients/bin/python" -m pip install -r "$root/scripts/clients.txt"
    cp "$root/scripts/clients.txt" "$clients/"
}

# build_wheel: writes the wheel into build/dist, and keeps build/wheel for the next time. That would
# be thrown away if pip made a new environment for each build.
build_wheel() {
    local tools=$root/build/wheel-tools
    need_packages "${build_packages[@]}" python3 python3-venv
    if ! cmp -s "$root/scripts/wheel.txt" "$tools/wheel.txt"; then
        quietly python3 -m venv "$tools"
        quietly "$tools/bin/python" -m pip install -r "$root/scripts/wheel.txt"
        cp "$root/scripts/wheel.txt" "$tools/"
    fi
    echo "Building the wheel in $root/build/dist" >&2
    rm -f "$root"/build/dist/uro_lang-*.whl
    quietly "$tools/bin/python" -m pip wheel --no-build-isolation --no-deps \
        --config-settings build-dir="$root/build/wheel" --wheel-dir "$root/build/dist" "$root"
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
