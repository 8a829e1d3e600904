"""The compiled core. Imports point one way: solvers, then fields, then kernels."""
