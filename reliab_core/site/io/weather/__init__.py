"""Weather from frequency tables, hourly years and the weather services."""
