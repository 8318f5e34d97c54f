"""`python -m layout_studio` is the `layout-studio` command."""

import sys

from layout_studio.cli import main

sys.exit(main())
