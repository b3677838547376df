"""HiGHS, Clarabel and the check of a solution."""
