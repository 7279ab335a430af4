"""A compilation told step by step, in the notation of TR-14."""
