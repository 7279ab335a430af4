"""What 1969 did not have: the qas command, the window, the machine room, tours and kiosk."""
