"""One package per paper: its equations, its simulator and its printed numbers."""
