# shellcheck shell=bash
# The Debian packages that each task needs, and how they are installed.

build_packages=(gcc libc6-dev make autoconf automake libtool pkg-config
    libopenmpi-dev openmpi-bin libhdf5-dev libgsl-dev)
test_packages=(g++ libcmocka-dev python3-h5py python3-matplotlib hdf5-tools gnuplot-nox
    python3-pip python3-scipy python3-setuptools python3-wheel)
cluster_packages=(slurmctld slurmd slurm-client munge iproute2)
lint_packages=(clang-format clang-tidy shellcheck mypy flake8 libcmocka-dev)

die() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

install_missing() {
    # On other systems it is left to configure to say what is missing.
    command -v apt-get >/dev/null || return 0

    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    local cure="ask an administrator to run: apt-get install ${missing[*]}"
    if ((EUID != 0)); then
        command -v sudo >/dev/null || die "packages are missing and there is no sudo; $cure"
    fi
    echo "Installing ${missing[*]}"
    local apt=(as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    if ! { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; }; then
        die "the packages could not be installed; $cure"
    fi
}

install_for_build() {
    install_missing "${build_packages[@]}"
}

install_for_tests() {
    install_missing "${build_packages[@]}" "${test_packages[@]}"
}

install_for_lint() {
    install_missing "${build_packages[@]}" "${lint_packages[@]}"
}

install_for_cluster_test() {
    install_missing "${cluster_packages[@]}"
}
