"""Location-specific individual risk (LSIR): maps, zones, and the spots where people are."""
