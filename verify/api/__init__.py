"""The public functions, and the results that can print, plot and save themselves."""
