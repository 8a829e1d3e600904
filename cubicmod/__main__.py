"""`python -m cubicmod`, which is the same as the `cubicmod` command."""

import sys

from cubicmod._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
