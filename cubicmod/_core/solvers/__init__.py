"""Root-finding algorithms, written against the block interface."""
