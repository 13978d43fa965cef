# Sourced by the scripts beside it: makes .venv and installs what is missing.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

say() { printf '%s\n' "$*" >&2; }

# install_system APT DNF PACMAN BREW: the packages for each manager. Installs them if it may,
# and otherwise prints the exact command and stops.
install_system() {
  local command sudo="sudo "
  [ "$(id -u)" = 0 ] && sudo=""
  if command -v apt-get >/dev/null; then
    command="${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq --no-install-recommends $1"
  elif command -v dnf >/dev/null; then command="${sudo}dnf install -y $2"
  elif command -v pacman >/dev/null; then command="${sudo}pacman -S --needed --noconfirm $3"
  elif command -v brew >/dev/null; then command="brew install $4" sudo=""
  else say "Install these with your system's package manager, then try again: $1"; exit 1
  fi
  if [ -z "$sudo" ] || sudo -n true 2>/dev/null; then
    say "Installing system packages: $command"
    DEBIAN_FRONTEND=noninteractive bash -c "$command" >/dev/null && return
  fi
  say "Some system packages are missing. Run this, then try again:"
  say "  $command"
  exit 1
}

find_python() {
  for name in "${PYTHON:-python3}" python3.13 python3.12 python3.11; do
    if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$name"
      return
    fi
  done
  say "Python 3.11 or newer is needed. Install it, or name one with PYTHON=/path/to/python."
  return 1
}

# install_python FILE: does nothing if FILE and the runtime's pins are as they were last time.
install_python() {
  if ! .venv/bin/python -c 'import pip' 2>/dev/null; then
    local python
    python=$(find_python)
    "$python" -c 'import ensurepip' 2>/dev/null || install_system python3-venv python3 python python
    "$python" -m venv --clear .venv
  fi
  local stamp=".venv/$1.installed"
  if ! cat requirements.txt "$1" | cmp -s - "$stamp"; then
    say "Installing Python packages from $1 ..."
    .venv/bin/python -m pip install --quiet --disable-pip-version-check -r "$1"
    cat requirements.txt "$1" >"$stamp"
  fi
}

install_pango() {
  if command -v brew >/dev/null; then
    export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib:${DYLD_FALLBACK_LIBRARY_PATH:-}"
  fi
  .venv/bin/python -c 'import weasyprint' >/dev/null 2>&1 ||
    install_system "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core" pango pango pango
}
