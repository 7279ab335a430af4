"""The far end of the line: QAS in this process, QAS in another, and the switchboard that answers for that other."""
