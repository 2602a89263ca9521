"""`python -m credit_lib` is `credit-book`."""

from credit_lib.cli import main

raise SystemExit(main())
