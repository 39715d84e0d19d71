"""The other unit operations, and the solver that joins them."""
