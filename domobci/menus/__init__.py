"""Menu trees: schema, validation and navigation."""
