"""The paper's exhibits on real data, and our studies beside them."""
