"""`python -m rdkit_bib2aug` is the `bib2aug` command."""

import sys

from .cli.main import main

sys.exit(main())
