"""Describes a room to Home Assistant, by MQTT discovery."""

import hashlib
import json
import re
from importlib.metadata import version

from domobci.drivers.mqtt.room_topics import ACKNOWLEDGE, AVAILABILITY, SELECTION, STATE


def describe_room(topic: str, prefix: str, *, selections: bool) -> dict[str, str]:
    """The payloads to retain, by topic. An empty one removes its entity."""
    name = topic.rpartition("/")[2]
    # The node is the room's name so that an ACL can match it. Two wings may share a name.
    node = re.sub(r"[^A-Za-z0-9_-]", "_", name) or "_"
    room_id = f"domobci_{hashlib.sha256(topic.encode()).hexdigest()[:12]}"
    shared = {
        "device": {"identifiers": [room_id], "name": f"DomoBCI {name}"},
        "origin": {"name": "DomoBCI", "sw_version": version("domobci")},
    }
    while_online = {"availability_topic": f"{topic}/{AVAILABILITY}"}
    # Always available: coming back is a change of state, and would replay the last selection.
    selection = {
        "name": "Selection",
        "state_topic": f"{topic}/{SELECTION}",
        "event_types": ["selection"],
    }
    entities: dict[tuple[str, str], dict[str, object]] = {
        ("event", "selection"): {**selection} if selections else {},
        ("binary_sensor", "call"): {
            **while_online,
            "name": "Call for help",
            "device_class": "problem",
            "state_topic": f"{topic}/{STATE}",
            "value_template": "{{ 'ON' if value_json.calls else 'OFF' }}",
        },
        ("sensor", "mode"): {
            **while_online,
            "name": "Mode",
            "state_topic": f"{topic}/{STATE}",
            "value_template": "{{ value_json.mode }}",
        },
        ("button", "acknowledge"): {
            **while_online,
            "name": "Acknowledge",
            "command_topic": f"{topic}/{ACKNOWLEDGE}",
            "payload_press": json.dumps({"by": "Home Assistant"}),
        },
    }
    return {
        f"{prefix.rstrip('/')}/{component}/{node}/{room_id}_{key}/config": (
            json.dumps({**entity, "unique_id": f"{room_id}_{key}", **shared}) if entity else ""
        )
        for (component, key), entity in entities.items()
    }
