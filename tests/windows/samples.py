"""Elections for the checks."""

import shutil

from tests.support.paths import ROOT

PLAIN = "district,seats,Rot,Grün\nNord,3,1200,\nSüd,4,700,2100\n"
TIED = "district,seats,Red,Green,Blue\nNorth,3,60,40,20\nSouth,3,30,20,10\n"
# Neither of the two usual code pages has Č, ć, Ł or Greek.
FOREIGN = "district,seats,Grüne,Čović,Łódź Ω\nZürich,3,1200,310,450\nGenève,4,700,2100,90\n"
VALAIS = """district,seats,PLR,Le Centre,Les Vert·e·s,UDC
Monthey,5,2500,1400,600,600
Siders,10,6100,3200,700,
Entremont,2,500,290,210,
St-Maurice,2,410,390,200,
Martigny,4,1300,1700,1000,
"""
POPULATION = "Gemeinde;Bevölkerung\nZug;30934\nOberägeri;6244\nBaar;24686\nHünenberg;8768\n"

_HEAD = "Wahlkreis;Gemeinde;Liste;Stimmen\r\n"
_PEOPLE = "Wahlkreis;Gemeinde;Liste;Name;Stimmen\r\n"
# Windows sorts paths regardless of case, and so puts these in another order than Linux.
_COMMUNES = {"aesch": ("Nord", 700, 230), "Bäch": ("Nord", 510, 400), "Zell": ("Süd", 320, 910)}


def communes(system, folder):
    """An election folder with a file of votes and one of candidates for each commune, as Excel saves them."""
    system.save(f"{folder}/election.toml", '\ufeffformat = 1\r\ntitle = "Räte"\r\nrules = "zug"\r\n')
    units = "".join(f"{district};{name};2\r\n" for name, (district, *_) in _COMMUNES.items())
    system.save(f"{folder}/units.csv", f"Wahlkreis;Gemeinde;Sitze\r\n{units}".encode("cp1252"))
    for name, (district, *figures) in _COMMUNES.items():
        votes, people = _HEAD, _PEOPLE
        for party, figure in zip(("Rot", "Grün"), figures, strict=True):
            votes += f"{district};{name};{party};{figure}\r\n"
            for person, part in ("Müller", 2), ("Rüegg", 3):
                people += f"{district};{name};{party};{person} {party} {district};{figure // part}\r\n"
        system.save(f"{folder}/votes/{name}.csv", votes.encode("cp1252"))
        system.save(f"{folder}/votes/{name} Kandidaten.csv", people.encode("cp1252"))
    system.save(f"{folder}/votes/Scans/aesch.pdf", "%PDF")
    return folder


def bundled(system, name, folder):
    shutil.copytree(ROOT / "elections" / name, system.folder / folder)
    return folder


def draw_lot(system, name, encoding="utf-8"):
    """Fill in the first lot as Notepad would."""
    text = (system.folder / name).read_text("utf-8").replace("drawn = []", "drawn = [1]", 1)
    text = text.replace('note = ""', 'note = "Präsidentin"', 1)
    return system.save(name, text.replace("\n", "\r\n").encode(encoding))
