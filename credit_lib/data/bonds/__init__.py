"""Tables to a checked panel of corporate bonds."""
