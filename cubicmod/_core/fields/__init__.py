"""The block interface, and the fields that supply it."""
