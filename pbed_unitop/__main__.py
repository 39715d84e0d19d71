"""`python -m pbed_unitop` is the `pbed` command."""

from pbed_unitop.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
