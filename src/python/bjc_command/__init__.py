"""Starts the `bjc` command that the wheel carries.

It stands apart from the package `bjc`, so that a command does not wait for NumPy.
"""

import os
import sys


def main() -> None:
    name = "bjc.exe" if sys.platform == "win32" else "bjc"
    program = os.path.join(os.path.dirname(__file__), "program", name)
    arguments = [program, *sys.argv[1:]]
    if not os.path.exists(program):
        sys.exit("This copy of blackjackcluster was built without the bjc command.")

    import signal

    if sys.platform == "win32":
        import subprocess

        # Windows cannot replace a process. Ctrl+C reaches both, and is the child's.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(arguments))
    else:
        # Python ignores these, and the program would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        os.execv(program, arguments)
