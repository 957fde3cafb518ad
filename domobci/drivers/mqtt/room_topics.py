"""The last level of each topic under a room's own."""

# From the room. The first two are retained.
AVAILABILITY = "availability"
STATE = "state"
HELP = "help"
SELECTION = "selection"

# To the room.
ACKNOWLEDGE = "acknowledge"
SEEN = "seen"
