"""The model: fitness landscapes and mutation rates, held exactly."""
