"""The only part of the library that touches the network."""
