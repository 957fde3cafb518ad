"""One small, made-up library in each format. Each holds NEC1 4 8 as its key `Power`."""

import base64

from domobci.ir.reading import read_library

# Device 4, function 8, as a logic analyser shows them: first bit on the left.
NEC_BITS = f"{0x20DF10EF:032b}"
NEC_US = [9000, 4500, *(us for bit in NEC_BITS for us in (560, 1690 if bit == "1" else 560)), 560]
_PERIODS = [round(us * 0.038) for us in (*NEC_US, 40_000)]
_LENGTHS = [9000, 4500, 560, 1690, 2250]


def broadlink(durations_us, kind=0x26, repeats=0):
    ticks = [round(us / 30.52) for us in durations_us] + [0x0D05]
    body = b"".join(bytes([n]) if n < 256 else b"\0" + n.to_bytes(2, "big") for n in ticks)
    packet = bytes([kind, repeats]) + len(body).to_bytes(2, "little") + body + bytes(6)
    return base64.b64encode(packet).decode()


def redrat(packets, name="Salón"):
    return f"""<?xml version="1.0" encoding="utf-8"?>
<AVDeviceDB xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<AVDevices><AVDevice><Name>{name}</Name><Signals>
{packets}
</Signals></AVDevice></AVDevices></AVDeviceDB>
"""


def redrat_fields(indices, lengths_us=_LENGTHS, repeats=0, extra=""):
    lengths = "".join(f"<double>{us / 1000}</double>" for us in lengths_us)
    return f"""<ModulationFreq>38000.4</ModulationFreq><Lengths>{lengths}</Lengths>
<SigData>{base64.b64encode(bytes(indices)).decode()}</SigData>
<NoRepeats>{repeats}</NoRepeats><IntraSigPause>40</IntraSigPause>{extra}"""


_NEC_FIELDS = redrat_fields([*map(_LENGTHS.index, NEC_US), 0x7F, 0, 4, 2, 0x7F])
PRONTO = "0000 006D 0022 0000 " + " ".join(f"{periods:04X}" for periods in _PERIODS)
SENDIR = "sendir,1:1,1,38000,1,1," + ",".join(map(str, _PERIODS))

SAMPLES = {
    "redrat": redrat(
        f'<IRPacket xsi:type="ModulatedSignal"><Name>Power</Name>{_NEC_FIELDS}</IRPacket>\n'
        f'<IRPacket xsi:type="ModulatedSignal"><Name>Menú</Name>{_NEC_FIELDS}</IRPacket>'
    ),
    "lircd": """# A comment
begin remote
  name Salón
  bits 16
  flags SPACE_ENC|CONST_LENGTH
  header 9000 4500
  one 560 1690
  zero 560 560
  ptrail 560
  repeat 9000 2250
  pre_data_bits 16
  pre_data 0x20DF
  gap 108000
  begin codes
    Power 0x10EF # Another
    Menú 0xC23D
  end codes
end remote
""",
    "flipper": f"""Filetype: IR signals file
Version: 1
#
name: Power
type: parsed
protocol: NEC
address: 04 00 00 00
command: 08 00 00 00
#
name: Menú
type: raw
frequency: 38000
duty_cycle: 0.330000
data: {" ".join(map(str, NEC_US))}
""",
    "irdb": """functionname,protocol,device,subdevice,function
Power,NEC1,4,-1,8
Menú,RC5,0,-1,82
""",
    "pronto": f"Power\n{PRONTO}\n\nMenú\n{PRONTO}\n",
    "sendir": f"Power\n{SENDIR}\n\nMenú: {SENDIR}\n",
    "smartir": f"""{{
  "manufacturer": "Salón",
  "supportedController": "Broadlink",
  "commandsEncoding": "Base64",
  "commands": {{
    "Power": "{broadlink(NEC_US)}",
    "Menú": "{broadlink(NEC_US).rstrip("=")}"
  }}
}}
""",
    "yaml": f"""version: 1
remotes:
  - name: Salón
    protocol: NEC1
    device: 0x04
    keys:
      Power: 8
      Menú: {{intro_us: {NEC_US}}}
""",
}


def read(text):
    return read_library(text.encode(), "sample.txt")


def keys(text):
    (remote,) = read(text).remotes
    return remote.keys


def reasons(text):
    return {key.name: key.reason for key in read(text).skipped}
