"""An MQTT broker and the plugs on it."""
