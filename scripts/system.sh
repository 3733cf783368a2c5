# Functions that the scripts share, for whatever differs between systems.

# Whether an environment with the libraries of environment.yml is active. Conda's base one is not.
in_conda_environment() { [[ -n ${CONDA_PREFIX:-} && -d $CONDA_PREFIX/include/hwy ]]; }

# The interpreter that the installed packages belong to. Another python3 may be first on the path.
system_python() {
  if ! in_conda_environment && [[ -e /etc/debian_version && -x /usr/bin/python3 ]]; then
    echo /usr/bin/python3
  else
    command -v python3 || echo python3
  fi
}

# Usage: configure PRESET [CMAKE OPTION ...]
configure() {
  local tool missing=()
  for tool in cmake ninja; do
    command -v "$tool" > /dev/null || missing+=("$tool")
  done
  if [[ -z ${CXX:-} ]] && ! command -v c++ g++ clang++ > /dev/null; then
    missing+=("a C++20 compiler")
  fi
  if ((${#missing[@]} > 0)); then
    printf 'Missing: %s\n' "${missing[@]}" >&2
    echo "Without root, 'conda env create -f environment.yml' brings all that is needed." >&2
    return 1
  fi
  cmake --preset "$@" > /dev/null
}
