"""What stands behind the public Python names (docs/api.md) and the `qas solve` and `qas sweep` commands."""
