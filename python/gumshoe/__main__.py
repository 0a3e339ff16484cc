"""The gumshoe command, as pip installs it."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    """Replaces this process with the program, which then gets the signals itself."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(Path(__file__).parent / "bin" / "gumshoe", ["gumshoe", *sys.argv[1:]])


if __name__ == "__main__":
    main()
