"""The compiled pushover, on the structure of `kernel`."""
