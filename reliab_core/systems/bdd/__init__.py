"""Binary decision diagrams (BDD): from a circuit of gates or a network to exact probabilities."""
