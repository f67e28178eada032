# shellcheck shell=bash
# What the scripts share: where things are, and installing what is missing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Downloads that every checkout can use.
cache=${SPARQAL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sparqal}

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf '%s: error: %s\n' "$(basename "$0")" "$*" >&2
  exit 1
}

as_root() {
  if [[ $(id -u) -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

# Installs those of the Debian packages that are missing.
need_packages() {
  local missing=() package
  if ! command -v dpkg-query >/dev/null; then
    say "not a Debian system; make sure that you have the likes of: $*"
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "installing with apt: ${missing[*]}"
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# The value of a CMake variable in build/.
build_setting() { sed -n "s/^$1:[A-Z]*=//p" "$root/build/CMakeCache.txt"; }

need_java() {
  command -v java >/dev/null || need_packages default-jre-headless
  command -v mvn >/dev/null || need_packages maven
}

has_recent_rust() {
  local minor
  minor=$(cargo --version 2>/dev/null | cut -d. -f2) && ((minor >= 87))
}

need_rust() {
  has_recent_rust && return
  PATH=$HOME/.cargo/bin:$PATH has_recent_rust && export PATH=$HOME/.cargo/bin:$PATH && return
  # Debian 12 keeps a recent Rust for its browsers.
  as_root apt-get update -qq >&2
  if apt-cache show cargo-web >/dev/null 2>&1; then need_packages rustc-web cargo-web; else need_packages rustc cargo; fi
  export PATH=/usr/bin:$PATH
  has_recent_rust || fail "the embedded store needs Rust 1.87 or later; see https://rustup.rs"
}

# Makes the environment $cache/NAME hold these pip requirements, and prints its path.
python_environment() {
  local folder=$cache/$1
  shift
  if [[ $(cat "$folder/installed" 2>/dev/null) != "$*" ]]; then
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3 python3-venv
    say "installing with pip, into $folder: $*"
    python3 -m venv "$folder" >&2 && "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2 || return
    echo "$*" >"$folder/installed"
  fi
  echo "$folder"
}

# Makes $cache/NAME hold this package of conda-forge. Status 77 says that it cannot be had here.
conda_environment() {
  local folder=$cache/$1
  [[ -f $folder/installed ]] && return
  command -v micromamba >/dev/null || { say "$2 comes from conda-forge, and micromamba is missing" && exit 77; }
  say "installing with micromamba, into $folder: $2"
  rm -rf "$folder"
  micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$2" >&2
  touch "$folder/installed"
}

# Makes $cache/NAME hold what these arguments of Maven's dependency plug-in fetch.
maven_folder() {
  local folder=$cache/$1
  shift
  need_java
  [[ -d $folder ]] && return
  say "fetching with Maven, into $folder"
  mvn --batch-mode --quiet "$@" -DoutputDirectory="$folder.$$" >&2
  mv --no-target-directory "$folder.$$" "$folder"
}

# The Python that tests, linters and the benchmark use.
development_python() {
  local requirements
  mapfile -t requirements < <(grep -v '^#' "$root/scripts/requirements.txt")
  python_environment python "${requirements[@]}"
}

# Installs the page's packages with those for development, and prints the folder of their programs.
node_tools() {
  local folder=$root/build/node-tools
  if ! cmp --silent "$root/page/package-lock.json" "$folder/installed"; then
    command -v npm >/dev/null || need_packages npm
    install -D -m 644 -t "$folder" "$root"/page/package{,-lock}.json
    npm ci --prefix "$folder" --ignore-scripts --no-audit --no-fund --loglevel=error >&2 || return
    cp "$root/page/package-lock.json" "$folder/installed"
  fi
  echo "$folder/node_modules/.bin"
}

# The unit tests and the fuzzers, with Clang's sanitizers.
build_sanitized() {
  need_packages clang doctest-dev python3-dev
  need_packages "libclang-rt-$(clang -dumpversion | cut -d. -f1)-dev"
  CC=clang CXX=clang++ cmake -S "$root" -B "$root/build/sanitized" -G Ninja --log-level=WARNING \
    -DCMAKE_BUILD_TYPE=None -DSPARQAL_PYTHON=ON -DPython_EXECUTABLE="$(development_python)/bin/python" \
    -DSPARQAL_EMBEDDED=OFF -DSPARQAL_SANITIZE=ON -DSPARQAL_TESTS=ON -DSPARQAL_WERROR=ON >&2
  cmake --build "$root/build/sanitized" --parallel "$(nproc)" \
    --target unit_tests fuzz_source fuzz_plan >&2
}
