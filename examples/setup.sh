# What examples/run, tests/run and .ci/run share. Source it from the project's root.

build_packages=(libdeal.ii-dev g++ cmake ninja-build mold numdiff libboost-program-options-dev libmuparser-dev
  nlohmann-json3-dev libtbb-dev libmatio-dev libpugixml-dev libsuitesparse-dev zlib1g-dev liblz4-dev liblzma-dev
  voro++-dev libparpack2-dev libnetcdf-dev libhdf5-dev libcgns-dev libopenblas0-serial openmpi-bin)

# Open MPI refuses root without these.
if [ "$(id -u)" = 0 ]; then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

# Installs those of the given Debian packages that are missing.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt-get. dealvem needs deal.II (set DEAL_II_DIR) and the like of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $package == libdeal.ii-dev && -n ${DEAL_II_DIR:-} ]] && continue
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing+=("$package")
  done
  [ ${#missing[@]} = 0 ] && return
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || { echo "Install these packages as root: ${missing[*]}" >&2 && exit 1; }
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Configures build/ with the given CMake arguments.
configure() {
  local first_time=()
  if [ ! -e build/CMakeCache.txt ]; then
    command -v ninja >/dev/null && first_time+=(-G Ninja)
    # deal.II's libraries take the default linker many seconds for each program.
    command -v mold >/dev/null && first_time+=(-DCMAKE_{EXE,SHARED}_LINKER_FLAGS=-fuse-ld=mold)
  fi
  cmake -S . -B build --log-level=NOTICE "${first_time[@]}" "$@"
}

build() {
  cmake --build build --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@"
}
