"""The IBM 360/67 and the telephone line."""
