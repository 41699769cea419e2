"""Results for people: terminal text, plots, HTML and LaTeX."""
