"""An unsigned paper that estimates the Baa spread and splits it four ways."""
