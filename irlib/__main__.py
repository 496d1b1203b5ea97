"""`python -m irlib` is the `irlib` command."""

from irlib.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
