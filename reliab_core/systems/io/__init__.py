"""Systems in and out: tables, Open-PSA and GraphML."""
