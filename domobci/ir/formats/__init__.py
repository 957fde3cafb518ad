"""One module for each library format."""
