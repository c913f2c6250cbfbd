"""engine_runner.py MODULE TALLY: runs a suite, and writes how many passed, failed and skipped."""

import sys
import unittest
from pathlib import Path


def main() -> None:
    suite = unittest.defaultTestLoader.loadTestsFromName(sys.argv[1])
    if suite.countTestCases() == 0:
        sys.exit(f"{sys.argv[1]} has no tests")
    result = unittest.TextTestRunner(stream=sys.stdout, verbosity=2).run(suite)
    for test, _ in result.failures + result.errors:
        print(f"Logs of {test.id()}:", getattr(test, "logs", "none"), sep="\n")
    failed = {test.id().split(" ")[0] for test, _ in result.failures + result.errors}
    passed = max(0, result.testsRun - len(failed) - len(result.skipped))
    Path(sys.argv[2]).write_text(f"{passed} {len(failed)} {len(result.skipped)}\n")


if __name__ == "__main__":
    main()
