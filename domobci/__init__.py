"""DomoBCI: run a home by attention alone."""
