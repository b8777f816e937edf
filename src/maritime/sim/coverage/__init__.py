"""Where an alert would be heard and acknowledged by the coast stations of a scenario."""
