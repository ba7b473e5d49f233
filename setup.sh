#!/usr/bin/env bash
# Installs what is missing (Debian 12), builds in ./build, and runs a deck or the tests.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$root/build

build_packages=(
  g++ cmake ninja-build pkg-config catch2 libarpack2-dev libboost-dev libcli11-dev libfftw3-dev libfmt-dev libjs-vega
  liblapacke-dev libnetcdf-dev libopenblas-dev libopenmpi-dev libpugixml-dev libspdlog-dev libtrilinos-belos-dev
  libtrilinos-epetra-dev libtrilinos-kokkos-dev libtrilinos-teuchos-dev libyaml-cpp-dev nlohmann-json3-dev openmpi-bin
  zlib1g-dev
)
test_packages=(
  chromium chromium-driver dpkg-dev file procps python3-jsonschema python3-netcdf4 python3-scipy python3-selenium python3-vtk9
  python3-xarray python3-yaml
)
lint_packages=(clang-format-19 clang-tidy-19 python3-flake8 python3-mypy)

usage() {
  cat <<'END'
Usage: ./setup.sh COMMAND
  run DECK [OPTIONS]   solve a deck; the options are those of 'lathe run'
  test [OPTIONS]       run the tests; the options are those of ctest
  benchmark [NAME]     measure the speed
  build                only build build/bin/lathe
  packages             only install, with the tools that .ci/run needs
END
}

install() {
  if ! command -v dpkg-query >/dev/null; then
    echo "setup.sh: this is not Debian, so it installs nothing. It needs the equivalents of: $*" >&2
    return
  fi
  local missing=() package as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "setup.sh: as root, run: apt-get install ${missing[*]}" >&2; exit 1; }
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# The processor time of a first build, from the section Building of docs/performance.md.
declare -A first_build_seconds=([lathe-program]=340 [lathe-benchmarks]=360 [all]=500)

announce_wait() {
  local cores minutes
  cores=$(nproc)
  minutes=$(((first_build_seconds[$1] / cores + 59) / 60))
  echo "Building lathe for the first time. On $cores core(s), expect about $minutes minute(s); later builds take seconds." >&2
}

# All of this goes to standard error, so that 'run --json' prints only its JSON.
compile() {
  install "${build_packages[@]}"
  [[ -x $build/bin/lathe ]] || announce_wait "$1"
  local options=()
  [[ -f $build/CMakeCache.txt ]] || options+=(-G Ninja)
  [[ -z ${LATHE_WARNINGS_AS_ERRORS:-} ]] || options+=("-DLATHE_WARNINGS_AS_ERRORS=$LATHE_WARNINGS_AS_ERRORS")
  if ((${#options[@]} > 0)) || [[ ! -f $build/cmake_install.cmake ]]; then
    cmake -S "$root" -B "$build" --log-level=WARNING "${options[@]}" >&2
  fi
  NINJA_STATUS=${NINJA_STATUS:-'[%f/%t, %e s] '} cmake --build "$build" --parallel "$(nproc)" --target "$1" >&2
}

command=${1:-}
(($# == 0)) || shift
case $command in
  run)
    compile lathe-program
    exec "$build/bin/lathe" run "$@"
    ;;
  test)
    install "${build_packages[@]}" "${test_packages[@]}"
    compile all
    exec ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
    ;;
  benchmark)
    compile lathe-benchmarks
    exec "$build/bin/lathe-benchmarks" "$@"
    ;;
  build) compile lathe-program ;;
  packages) install "${build_packages[@]}" "${test_packages[@]}" "${lint_packages[@]}" ;;
  -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
