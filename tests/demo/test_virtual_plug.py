from domobci.demo.broker import embedded_broker
from domobci.demo.virtual_plug import VirtualPlug
from domobci.drivers.plugs import PlugLink
from domobci.drivers.registry import make_driver, parse_config
from tests.doubles.waiting import until


async def test_the_driver_switches_it_through_the_embedded_broker():
    switched = []
    async with embedded_broker() as port:
        driver = make_driver(parse_config({"kind": "mqtt", "port": port}))
        plug = driver.plug(PlugLink(driver="broker", address="lamp"))
        await driver.check()
        with VirtualPlug(port, "lamp", switched.append):
            await until(lambda: plug.on is False)
            await plug.switch_on(off_after_s=0.5)
            await until(lambda: switched == [True, False] and plug.on is False)
        await until(lambda: plug.on is None)
        await driver.close()
