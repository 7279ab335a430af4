"""`python -m museum` is the `qas` command."""

from museum.cli.main import main

raise SystemExit(main())
