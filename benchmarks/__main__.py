"""Run the named groups of benchmarks, or all of them, and print Markdown tables."""

import importlib
import os
import platform
import sys

GROUPS = (
    "peers",
    "regression_peers",
    "budgets",
    "hard_cases",
    "reading",
    "growth",
    "pages",
    "classroom",
    "late_entry",
    "forecasts",
    "studies",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {unknown.pop()}. Choose from {', '.join(GROUPS)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for group in sys.argv[1:] or GROUPS:
        rows = importlib.import_module(f"benchmarks.{group}").run()
        title = group.capitalize().replace("_", " ")
        print(f"\n| {title} | Measured | Target | Met |\n|---|---|---|---|")
        for what, measured, target, met in rows:
            print(f"| {what} | {measured} | {target} | {'yes' if met else '**no**'} |", flush=True)
