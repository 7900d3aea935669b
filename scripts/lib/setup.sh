# shellcheck shell=bash
# What the scripts share: installing packages, and configuring and building a tree. Source it.
# Nothing here reads standard input, writes to standard output or changes the directory.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
build_dir=${PFLOW_BUILD_DIR:-$root/build}
venv=${PFLOW_VENV:-$root/build-python}
build_packages=(gcc libc6-dev cmake ninja-build zlib1g-dev libzstd-dev libsnappy-dev libjemalloc-dev
    libpng-dev libjpeg-dev libtiff-dev libnifti2-dev)
# shellcheck disable=SC2034 # for the scripts that source this
{
    test_packages=(libcmocka-dev pkg-config gzip zstd python3-venv)
    clang_packages=(clang libomp-dev libclang-rt-dev)
    bench_packages=(g++ libbenchmark-dev libmaxflow-dev liblemon-dev libboost-graph-dev
        libigraph-dev)
}

say() {
    echo "pflow: $*" >&2
}

# need_packages NAME...: installs the Debian packages that are missing. Where it cannot, it says
# so and goes on, since the same software may be there from another source.
need_packages() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    local installed name missing=() as_root=()
    installed=$(dpkg-query -W -f '<${db:Status-Status} ${Package}>' "$@" 2>/dev/null || true)
    for name; do
        [[ $installed == *"<installed $name>"* ]] || missing+=("$name")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        as_root=(sudo)
        say "these packages are missing, so sudo is needed: ${missing[*]}"
        if ! sudo true </dev/null 2>/dev/null; then
            say "sudo is not available. As root, run: apt-get install ${missing[*]}"
            return 0
        fi
    fi
    say "installing missing packages: ${missing[*]}"
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive
        apt-get -qq -o DPkg::Lock::Timeout=300)
    "${apt[@]}" update </dev/null >&2 || say "some package lists could not be updated"
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" </dev/null 2>&1) && return
    echo "$output" >&2
    return 1
}

# prepare_python: makes $venv, with the packages of tests/python/requirements.txt. The tests and
# the linters share it.
prepare_python() {
    local wanted=$root/tests/python/requirements.txt python=/usr/bin/python3
    cmp -s "$wanted" "$venv/requirements.txt" && "$venv/bin/python" -c '' && return
    say "installing the Python packages for tests and linters in $venv"
    [[ -x $python ]] || python=python3
    quietly "$python" -m venv "$venv" &&
        quietly "$venv/bin/python" -m pip install --no-compile --requirement "$wanted" &&
        cp "$wanted" "$venv/requirements.txt"
}

# configure DIR NAME=VALUE...: runs CMake, unless the tree has these settings already.
configure() {
    local dir=$1 cache=$1/CMakeCache.txt setting is_current=true
    shift
    if [[ -f $cache ]] &&
        ! [[ $(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$cache") -ef $root ]]; then
        say "$dir was configured for a checkout elsewhere; configuring it afresh"
        rm -rf "$cache" "$dir/CMakeFiles"
    fi
    [[ -f $cache && (-f $dir/build.ninja || -f $dir/Makefile) ]] || is_current=false
    for setting; do
        grep -qsx "${setting%%=*}:[A-Z]*=${setting#*=}" "$cache" || is_current=false
    done
    $is_current && return
    local generator=()
    [[ ! -f $cache ]] && command -v ninja >/dev/null && generator=(-G Ninja)
    quietly cmake -S "$root" -B "$dir" "${generator[@]}" "${@/#/-D}"
}

# build DIR [TARGET...]: builds the targets, or everything.
build() {
    local dir=$1
    shift
    cmake --build "$dir" --parallel "$(cpu_count)" ${1:+--target} "$@" </dev/null >&2
}

# The CPUs that this process may use. Plain nproc would obey the OpenMP variables.
cpu_count() {
    env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc
}

# Sets up the optimised tree in $build_dir.
prepare_release() {
    need_packages "${build_packages[@]}"
    configure "$build_dir" CMAKE_BUILD_TYPE=Release PFLOW_SANITIZE= PFLOW_FUZZ=OFF \
        PFLOW_INVARIANTS=OFF
}

# Waits until no other script works in $build_dir, and holds it while descriptor 9 stays open.
lock_build_dir() {
    mkdir -p "$build_dir"
    exec 9<"$build_dir"
    flock 9
}

# run_tests DIR [CTEST_OPTION...]
run_tests() {
    (cd "$1" && ctest --output-on-failure --no-tests=error --parallel "$(cpu_count)" "${@:2}")
}
