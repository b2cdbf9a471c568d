"""Retake the guides' pictures: ``python -m tests.guides``. A step that no longer works stops it."""

from tests.guides import camera, journalist, official
from tests.guides.reader import Reader, window
from tests.support.browser import launched
from tests.support.paths import ROOT
from tests.web.visitor import serving

with serving("--port", 0, "--no-browser") as (_, address), launched(*camera.SWITCHES) as browser:
    for language in "en", "de":
        for steps in official, journalist:
            page = browser.new_page(**window(language))
            page.goto(address)
            steps.follow(reader := Reader(page, language))
            for name, png in reader.pictures.items():
                path = ROOT / "docs" / "pictures" / language / f"{name}.png"
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(png)
                print(path.relative_to(ROOT))
