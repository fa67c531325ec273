"""One made-up survey, as a table and as each instrument would write it.

The writers follow the makers' descriptions, and share no code with the readers.
"""

from typing import NamedTuple

from surveys import HILLS

from tekdilim.core import System

FOOT, US_FOOT = 0.3048, 1200 / 3937
PLACES = HILLS.on(System("tmerc", lon_0=27, x_0=5e5))
KNOWN = "ABCD"
PLAN = {"A": "BPQS", "B": "ASP", "C": "DRQ", "D": "CSR"}  # the first target is the backsight


class Shot(NamedTuple):
    target: str
    direction: float
    zenith: float
    slope: float
    h_target: float


class Setup(NamedTuple):
    station: str
    h_instr: float
    azimuth: float  # of the backsight
    shots: list


def _setups():
    """Both faces, and a zero for each station.

    Readings are multiples of 0.005 gon (16.2″) and of a millimetre, so every format can hold them.
    """
    for index, (station, targets) in enumerate(PLAN.items()):
        h_instr, left, right = 1.524 + 0.381 * (index % 2), [], []
        for order, target in enumerate(targets):
            h_target = 1.524 + 0.381 * (order % 2)
            azimuth, zenith, slope = HILLS.sight(station, target, h_instr, h_target)
            direction, zenith = (round(a / 0.0045) * 0.0045 for a in (azimuth + 77 * index, zenith))
            left.append(Shot(target, direction % 360, zenith, round(slope, 3), h_target))
            right.append(left[-1]._replace(direction=(direction + 180) % 360, zenith=360 - zenith))
        yield Setup(station, h_instr, HILLS.sight(station, targets[0])[0], left + right[::-1])


SETUPS = list(_setups())


def gon(degrees):
    return f"{degrees / 0.9:.5f}"


def packed(degrees):
    minutes, tenths = divmod(round(degrees * 36000), 600)
    return f"{minutes // 60}.{minutes % 60:02}{tenths:03}"


def table():
    yield "station,set,backsight,target,direction,zenith,slope,h_instr,h_target"
    for number, (station, h_instr, _, shots) in enumerate(SETUPS):
        for target, direction, zenith, slope, h_target in shots:
            names = f"{station},{number},{shots[0].target},{target}"
            yield f"{names},{gon(direction)},{gon(zenith)},{slope},{h_instr},{h_target}"


def gsi(width, angle, unit):
    def word(head, value):
        return f"{head}+{str(value).replace('.', '').rjust(width, '0')}"

    def block(*words):
        return "*" * (width == 16) + " ".join(words) + " "

    for name in KNOWN if width == 16 else ():  # a national northing does not fit in 8 digits
        place = (word(f"8{i}..16", f"{value:.4f}") for i, value in enumerate(PLACES[name], 1))
        yield block(word("110001", name), *place)
    for station, h_instr, _, shots in SETUPS:
        height = f"{h_instr:.3f}"
        if width == 8:
            yield block(word("410002", 21), word("42....", station), word("43....", height))
        else:
            yield block(word("110002", station), word("88..10", height))
        for target, direction, zenith, slope, h_target in shots:
            yield block(
                word("110003", target),
                word(f"21.32{unit}", angle(direction)),
                word(f"22.32{unit}", angle(zenith)),
                word("31..00", f"{slope:.3f}"),
                word("51..1.", "0008+000"),
                word("87..10", f"{h_target:.3f}"),
                word("71....", "-----"),
            )


def sdr33():
    def fields(*values):
        return "".join(f"{v:>16}" if isinstance(v, str) else f"{v:<16.7f}" for v in values)

    yield "\x02"
    yield "00NMSDR33 V04-04.02     21-Dec-26 08:00 113111"
    yield "10NMTEPE            121111"
    yield "13NMÖlçü günü güneşli"
    for station, h_instr, azimuth, shots in SETUPS:
        east, north, height = PLACES[station]
        yield "02TP" + fields(station, north, east, height, h_instr, "")
        yield "07TP" + fields(station, shots[0].target, azimuth, shots[0].direction)
        for target, direction, zenith, slope, h_target in shots:
            yield "03NM" + fields(h_target)
            face = 2 if zenith > 180 else 1
            yield f"09F{face}" + fields(station, target, slope, zenith, direction, "")
    yield "\x0300000"


def gts7():
    yield from ("GTS-700 v3.0", "JOB     TEPE,", "UNITS   M,G")
    for station, h_instr, azimuth, shots in SETUPS:
        yield f"STN     {station},{h_instr:.3f},"
        yield "XYZ     {:.4f},{:.4f},{:.4f}".format(*PLACES[station])
        yield f"BKB     {shots[0].target},{gon(azimuth)},{gon(shots[0].direction)}"
        for target, direction, zenith, slope, h_target in shots:
            yield f"{'BS' if target == shots[0].target else 'SS'}      {target},{h_target:.3f}"
            yield f"SD      {gon(direction)},{gon(zenith)},{slope:.4f}"


def nikon():
    yield from ("CO,Nikon RAW data format V2.00", "CO,Dist Units: Metres")
    yield from ("CO,Angle Units: DDDMMSS", "CO,Zero VA: Zenith", "CO,Coord Order: NEZ")
    for name in KNOWN:
        yield "UP,{0},,{2:.4f},{1:.4f},{3:.4f},".format(name, *PLACES[name])
    for station, h_instr, _, shots in SETUPS:
        circle = packed(shots[0].direction)
        yield f"ST,{station},,{shots[0].target},,{h_instr:.3f},{circle},{circle}"
        for target, direction, zenith, slope, h_target in shots:
            angles = f"{packed(direction)},{packed(zenith)}"
            yield f"SS,{target},{h_target:.3f},{slope:.3f},{angles},10:15:00,"


def rw5():
    yield from ("JB,NMTEPE,DT12-21-2026,TM08:00:00", "MO,AD0,UN2,SF1.00000000,EC0,EO0.0,AU0")
    for station, h_instr, azimuth, shots in SETUPS:
        east, north, height = (value / US_FOOT for value in PLACES[station])
        yield f"OC,OP{station},N {north:.5f},E {east:.5f},EL{height:.5f},--"
        backsight = shots[0]
        yield (
            f"BK,OP{station},BP{backsight.target},BS{packed(azimuth)},"
            f"BC{packed(backsight.direction)}"
        )
        for target, direction, zenith, slope, h_target in shots:
            kind = ("B" if target == backsight.target else "F") + ("R" if zenith > 180 else "D")
            yield f"LS,HI{h_instr / US_FOOT:.6f},HR{h_target / US_FOOT:.6f}"
            yield (
                f"{kind},OP{station},FP{target},AR{packed(direction)},ZE{packed(zenith)},"
                f"SD{slope / US_FOOT:.6f},--"
            )


FILES = {
    "gsi8": list(gsi(8, gon, 2)),
    "gsi16": list(gsi(16, packed, 4)),
    "sdr33": list(sdr33()),
    "gts7": list(gts7()),
    "nikon": list(nikon()),
    "rw5": list(rw5()),
}


def written(folder, lines, name="job.dat", encoding="cp1254"):
    """Lines, or a text of them, as a file with Windows' line ends."""
    if isinstance(lines, str):
        lines = [line.strip() for line in lines.strip().split("\n")]
    (folder / name).write_bytes("\r\n".join([*lines, ""]).encode(encoding))
    return folder / name
