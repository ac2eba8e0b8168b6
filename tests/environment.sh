# Enters a Python environment that has the tools of the tests, and makes it if need be.
# Source it from the root of the repository.

[ -f .venv/bin/activate ] || python3 -m venv .venv
source .venv/bin/activate
pip install --quiet --no-compile --requirement tests/requirements.txt
