"""A RedRat3 as the kernel shows it, standing in for the system calls on one device node."""

import errno
import fcntl
import os
import socket
import stat
import struct
import time
from types import SimpleNamespace

_FEATURES = 0x2 | 0x100 | 0x40000 | 0x02000000 | 0x10000000
SPACE, MARK, CARRIER, TIMEOUT, OVERFLOW = range(5)


def _fault(code):
    return OSError(code, os.strerror(code))


class RedRat3:
    path = "/dev/lirc9900"

    def __init__(self, monkeypatch):
        self.plugged_in = True
        self.carrier_hz = 38_000
        self.measuring = False
        self.writes = []
        """Each with `started_s`, `carrier_hz`, and the `durations_us` that really went out."""
        self._open_ends = {}
        self._dead = set()
        for module, name in [(os, "open"), (os, "stat"), (os, "close"), (os, "write")]:
            self._intercept(monkeypatch, module, name)
        self._intercept(monkeypatch, fcntl, "ioctl")

    def unplug(self):
        self.plugged_in = False
        self._dead |= set(self._open_ends)

    def receive(self, samples):
        data = b"".join(struct.pack("I", kind << 24 | value) for kind, value in samples)
        for end in self._open_ends.values():
            end.sendall(data)

    def _intercept(self, monkeypatch, module, name):
        real = getattr(module, name)

        def call(target, *arguments, **options):
            ours = (
                target in self._open_ends if isinstance(target, int) else str(target) == self.path
            )
            if not ours:
                return real(target, *arguments, **options)
            if name != "close" and (target in self._dead or not self.plugged_in):
                raise _fault(errno.ENODEV if isinstance(target, int) else errno.ENOENT)
            return getattr(self, f"_{name}")(real, target, *arguments)

        monkeypatch.setattr(module, name, call)

    def _stat(self, _real, _path):
        return os.stat_result((stat.S_IFCHR | 0o660, *[0] * 9))

    def _open(self, _real, _path, flags):
        assert flags & os.O_ACCMODE == os.O_RDWR
        ours, theirs = socket.socketpair()
        descriptor = theirs.detach()
        self._open_ends[descriptor] = ours
        return descriptor

    def _close(self, real, descriptor):
        self._dead.discard(descriptor)
        self._open_ends.pop(descriptor).close()
        real(descriptor)

    def _ioctl(self, _real, _descriptor, request, argument):
        if isinstance(argument, int):
            raise _fault(errno.EFAULT)
        (value,) = struct.unpack("I", argument)
        if request == 0x80046900:
            return struct.pack("I", _FEATURES)
        if request == 0x40046913:
            if not value:
                raise _fault(errno.EINVAL)
            self.carrier_hz = value
        elif request == 0x4004691D:
            self.measuring = bool(value)
        else:
            raise _fault(errno.ENOTTY)
        return argument

    def _write(self, _real, _descriptor, data):
        started_s = time.monotonic()
        durations = struct.unpack(f"{len(data) // 4}I", data)
        kernel_refuses = len(durations) % 2 == 0 or 0 in durations or sum(durations) > 500_000
        if kernel_refuses or len(durations) > 510 or len(set(durations)) > 255:
            raise _fault(errno.EINVAL)
        emitted = [min(duration, 32_767) for duration in durations]
        table = list(dict.fromkeys(emitted))
        if len(table) > 127:
            emitted = emitted[: emitted.index(table[127])]
        self.writes.append(
            SimpleNamespace(started_s=started_s, carrier_hz=self.carrier_hz, durations_us=emitted)
        )
        time.sleep(sum(durations) / 1e6)
        return len(data)
