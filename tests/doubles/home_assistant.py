"""As much of Home Assistant's REST API as the driver uses, on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

TOKEN = "a-long-lived-token"


class HomeAssistantServer:
    def __init__(self, states):
        self.states = states
        self.calls = []
        self.obeys = True

    def __enter__(self):
        answer = self._answer

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                allowed = self.headers["Authorization"] == f"Bearer {TOKEN}"
                status, reply = answer(self.command, self.path, body) if allowed else (401, {})
                self.send_response(status)
                self.end_headers()
                self.wfile.write(json.dumps(reply).encode())

            def do_POST(self):
                self.do_GET()

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,)).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def _answer(self, method, path, body):
        listed = {key: {"entity_id": key, "state": state} for key, state in self.states.items()}
        pages = {f"/api/states/{key}": entry for key, entry in listed.items()}
        pages |= {"/api/": {"message": "API running."}, "/api/states": list(listed.values())}
        if method == "GET":
            return (200, pages[path]) if path in pages else (404, {})
        service, data = path.removeprefix("/api/services/"), json.loads(body)
        self.calls.append((service, data))
        if self.obeys and "/turn_" in service and data["entity_id"] in self.states:
            self.states[data["entity_id"]] = service.rpartition("_")[2]
        return 200, []
