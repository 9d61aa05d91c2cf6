"""Editor features as plain data over offsets. Knows neither LSP nor JSON."""
