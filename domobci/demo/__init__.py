"""A simulated resident and a virtual room, for trying DomoBCI with no hardware."""
