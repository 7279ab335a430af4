"""Accounting for every byte of core, so that a damaged image is refused before QAS runs on it. It only reads."""
