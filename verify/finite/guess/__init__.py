"""Where to put the window, and how many bits to use. Nothing here is trusted: a bad guess only costs time."""
