"""Making executed notebooks into pages, a site and handouts."""
