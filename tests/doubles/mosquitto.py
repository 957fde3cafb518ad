"""A real Mosquitto on loopback, and a client that records what passes through it."""

import getpass
import signal
import socket
import subprocess
import threading
import time

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from tests.needs import free_port, program


class Mosquitto:
    def __init__(self, tmp_path, settings="allow_anonymous true"):
        self.port = free_port()
        self._config = tmp_path / f"mosquitto-{self.port}.conf"
        self._config.write_text(
            f"user {getpass.getuser()}\nlistener {self.port} 127.0.0.1\n"
            f"set_tcp_nodelay true\n{settings}\n"
        )
        self._process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        command = [program("mosquitto"), "-c", str(self._config)]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        deadline = time.monotonic() + 30
        while time.monotonic() < deadline and self._process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.01)
        self.stop()
        raise RuntimeError("mosquitto did not start")

    def stop(self):
        self._process.kill()
        self._process.wait()

    def freeze(self):
        """Connections stay open and nothing is answered, as when a cable is pulled."""
        self._process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self._process.send_signal(signal.SIGCONT)


class Spy:
    """Records every message, and lets `respond(spy, topic, text)` play a device."""

    def __init__(self, port, respond=None):
        self.messages = []
        self.listening = threading.Event()
        self._port = port
        self._respond = respond

    def __enter__(self):
        self._client = Client(CallbackAPIVersion.VERSION2)
        self._client.reconnect_delay_set(0.05, 0.05)
        self._client.on_connect = lambda client, *_: client.subscribe("#", qos=2)
        self._client.on_subscribe = lambda *_: self.listening.set()
        self._client.on_disconnect = lambda *_: self.listening.clear()
        self._client.on_message = lambda _, __, message: self._hear(message)
        self._client.connect("127.0.0.1", self._port)
        self._client.loop_start()
        assert self.listening.wait(30)
        return self

    def __exit__(self, *_):
        self._client.disconnect()
        self._client.loop_stop()
        del self._client

    def publish(self, topic, text, retain=False):
        return self._client.publish(topic, text, qos=int(retain), retain=retain)

    def retain(self, topic, text):
        self.publish(topic, text, retain=True).wait_for_publish(30)

    def texts(self, topic):
        """The payloads on a topic, leaving out the empty ones that only ask for a state."""
        return [m.payload.decode() for m in self.messages if m.topic == topic and m.payload]

    def _hear(self, message):
        self.messages.append(message)
        if self._respond:
            self._respond(self, message.topic, message.payload.decode())
