import psutil

from domobci.demo.broker import embedded_broker


def listening_on(port):
    sockets = psutil.Process().net_connections()
    return [s.laddr.ip for s in sockets if s.status == "LISTEN" and s.laddr.port == port]


async def test_it_listens_on_loopback_only_and_stops():
    async with embedded_broker() as port:
        assert listening_on(port) == ["127.0.0.1"]
    assert listening_on(port) == []
