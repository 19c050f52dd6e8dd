"""`python -m reliab_core` is the `reliab` command."""

import sys

from reliab_core.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
