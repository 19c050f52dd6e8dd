"""What one accident does in one weather condition: the consequence models, and the footprints that they give."""
