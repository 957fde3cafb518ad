"""The domobci command: one module for each command group."""
