"""Runs the script that its argument names, slowly while a test's brake is on."""

import os
import runpy
import sys
import time

from bjc._training import Training

report = Training.report


def slow_report(*arguments):
    open(os.path.join(os.environ["BJC_TEST_PIDS"], str(os.getpid())), "w").close()
    if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
        time.sleep(0.3)
    report(*arguments)


Training.report = slow_report
runpy.run_path(sys.argv[1], run_name="__main__")
