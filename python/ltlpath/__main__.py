"""The `ltlpath` command, which the wheel brings with it."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).parent / "bin" / "ltlpath"
    # Its plots are then drawn with this environment's matplotlib.
    os.environ.setdefault("LTLPATH_PYTHON", sys.executable)
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(program, ["ltlpath", *sys.argv[1:]])


if __name__ == "__main__":
    main()
