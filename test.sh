#!/usr/bin/env bash
# Runs every test, of Rust and of Python. It needs Rust and Python 3.10 or later, and puts the rest under target/.
#
#   ./test.sh                  all tests
#   ./test.sh python [ARGS]    only those of Python; ARGS go to pytest
set -euo pipefail
cd "$(dirname "$0")"

if (($#)) && [[ $1 != python ]]; then
  echo "usage: $0 [python [PYTEST ARGS]]" >&2
  exit 2
fi

environment=$PWD/target/python
set_up_environment() {
  # The copy of pyproject.toml says what has been installed.
  "$environment/bin/python" -c '' 2>/dev/null && cmp -s pyproject.toml "$environment/pyproject.toml" && return
  python3 -m venv "$environment"
  "$environment/bin/python" -m pip install --quiet --disable-pip-version-check 'pip>=25.1'
  "$environment/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile --group test
  cp pyproject.toml "$environment/"
}

# The package is used where it stands, with the module and the command that were just built.
install_package() {
  local built library=libgantline_native.so packages
  built=$(cargo metadata --no-deps --format-version 1 |
    python3 -c 'import json, sys; print(json.load(sys.stdin)["target_directory"])')/debug
  [[ $OSTYPE == darwin* ]] && library=libgantline_native.dylib
  # A rename spares any process that has the old module loaded.
  cp "$built/$library" "python/gantline/.$$.so"
  mv "python/gantline/.$$.so" python/gantline/_native.abi3.so
  ln -sf "$built/gantline" "$environment/bin/gantline"
  packages=$("$environment/bin/python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
  echo "$PWD/python" >"$packages/gantline.pth"
}

# Installing mostly waits for the network, so it goes on beside the build.
set_up_environment &
setting_up=$!
if (($#)); then
  shift
  cargo build --workspace
else
  # With the tests' own features, so that nothing is built twice.
  cargo build --workspace --all-targets
  cargo test --workspace
fi
wait "$setting_up"
install_package
PATH=$environment/bin:$PATH exec "$environment/bin/python" -m pytest "$@"
