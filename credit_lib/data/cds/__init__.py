"""Tables to a checked panel of CDS quotes."""
