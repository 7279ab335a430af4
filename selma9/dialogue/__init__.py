"""What taps, drags and keys mean. Each mode is one step of the conversation with the user."""
