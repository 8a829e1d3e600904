"""Worked solutions: one module for each method, all rendered by `working`."""
