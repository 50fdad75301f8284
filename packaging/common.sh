# Shared by the scripts in this folder, which source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_folder=$root/build

# install_packages GROUP...: installs what is missing from those groups of debian-packages.txt.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "Not a Debian or Ubuntu system: install the equivalents of packaging/debian-packages.txt yourself." >&2
        return
    fi
    local group package missing=()
    for group in "$@"; do
        for package in $(awk -v group="$group" '$1 == group { $1 = ""; print }' "$root/packaging/debian-packages.txt"); do
            [[ $(dpkg-query -W -f '${Status}' ${package//|/ } 2>/dev/null) == *'ok installed'* ]] || missing+=("$package")
        done
    done
    ((${#missing[@]})) || return 0

    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    local i
    for i in "${!missing[@]}"; do
        package=${missing[i]%|*}
        [[ $(LC_ALL=C apt-cache policy "$package") =~ Candidate:\ [0-9] ]] || package=${missing[i]#*|}
        missing[i]=$package
    done
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure [CMAKE_OPTION...]: a build folder that already exists keeps its generator.
configure() {
    local generator=()
    [[ -f "$build_folder/CMakeCache.txt" ]] || generator=(-G Ninja)
    cmake -S "$root" -B "$build_folder" "${generator[@]}" --log-level=WARNING "$@"
}

# build [TARGET...]: everything, by default.
build() {
    cmake --build "$build_folder" --parallel "$(nproc)" ${1:+--target "$@"}
}
