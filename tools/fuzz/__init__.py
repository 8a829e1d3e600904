"""Random testing for a given time: `python -m tools.fuzz --help`.

A check is a function of one `random.Random` that raises if it finds a fault. Each module lists its own in `CHECKS`.
"""
