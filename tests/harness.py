"""Runs a script's tests, and ends with the line that run.sh adds up."""
import sys
import unittest


def main():
    result = unittest.main(exit=False, verbosity=0).result
    failed = len(result.failures) + len(result.errors)
    print(f"{max(result.testsRun - len(result.skipped) - failed, 0)} passed, {failed} failed")
    sys.exit(failed > 0)
