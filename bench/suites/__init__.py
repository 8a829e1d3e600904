"""One module a suite. The docstring of `bench` says how to write one."""
