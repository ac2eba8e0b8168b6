"""The `rcg` command."""

import signal
import sys

from rangeguide._native import run_command


def main() -> int:
    # Python's handler would run only after the command has returned.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["rcg", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
