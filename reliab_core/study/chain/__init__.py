"""From a study's links through its frequencies to its verdict. `assessment` has the whole way."""
