"""Open-PSA's expressions and standard laws. A component's own laws are in `components.laws`."""
