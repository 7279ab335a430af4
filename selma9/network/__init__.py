"""The network as SELMA keeps it: plain values, the edits that make new ones, and their commands to QAS."""
