# Enters a Python environment that has the tools of the tests, and makes it if need be.
# Source it from the root of the repository.

# One folder for all workspaces, so that their common dependencies are built once.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"

[ -f .venv/bin/activate ] || python3 -m venv .venv
source .venv/bin/activate
pip install --quiet --requirement tests/requirements.txt
