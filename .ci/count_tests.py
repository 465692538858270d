"""Adds up `dotnet test` and the pytest run inside it. Fails unless all passed."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

SUMMARY = r"(?:Passed|Failed)! +- Failed: +(\d+), Passed: +(\d+), Skipped: +(\d+)"


def main(dotnet_log: Path, pytest_report: Path) -> bool:
    # For each suite: failed, passed and skipped.
    suites = [
        list(map(int, row)) for row in re.findall(SUMMARY, dotnet_log.read_text())
    ]
    complete = bool(suites) and pytest_report.exists()
    if complete:
        for suite in ElementTree.parse(pytest_report).iter("testsuite"):
            failed = int(suite.attrib["failures"]) + int(suite.attrib["errors"])
            skipped = int(suite.attrib["skipped"])
            passed = int(suite.attrib["tests"]) - failed - skipped
            suites.append([failed, passed, skipped])
    else:
        print("A suite left no report.")
    failed, passed, skipped = map(sum, zip([0, 0, 0], *suites))
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return complete and passed > 0 and failed + skipped == 0


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1]), Path(sys.argv[2])))
