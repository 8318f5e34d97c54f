"""Run control shared by all solvers, and the bridges to solver libraries."""
