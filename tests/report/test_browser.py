"""The page, unchanged, in a frame of another page that plays the reader."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
READER = """<iframe width="1100" height="4000" srcdoc="%s"></iframe><pre id="seen"></pre><script>
onload = async () => {
  const page = frames[0].document, seen = {title: page.title};
  const visible = () => [...page.querySelectorAll("article")].filter((card) => card.checkVisibility()).length;
  const set = (selector, key, value) => {
    const input = page.querySelector(selector);
    input[key] = value;
    input.dispatchEvent(new Event("input", {bubbles: true}));
    return visible();
  };
  seen.counts = [visible(), set("#words", "value", "THEOREM stable"), set("#words", "value", ""),
    set("[value=error]", "checked", false), set("#paper", "value", "a&b%%"), set("[value=error]", "checked", true),
    set("#paper", "value", "")];
  const card = page.getElementById("claim-predation~stable"), details = card.querySelector("details");
  card.style.contentVisibility = "visible";
  await new Promise((done) => { details.ontoggle = done; details.open = true; });
  const [top, bottom] = [...details.querySelector("mfrac").children].map((part) => part.getBoundingClientRect());
  const [left, right] = [...card.querySelector(".beside").children].map((part) => part.getBoundingClientRect());
  seen.stacked = top.height > 0 && top.bottom <= bottom.top;
  seen.beside = left.top === right.top && left.right <= right.left;
  seen.fits = page.documentElement.scrollWidth <= 1100;
  document.getElementById("seen").textContent = JSON.stringify(seen);
};
</script>"""


@pytest.mark.skipif(not BROWSER, reason="there is no Chromium")
def test_the_page_filters_and_typesets(written, tmp_path):
    reader = tmp_path / "reader.html"
    reader.write_text('<meta charset="utf-8">' + READER % html.escape(written["html"]), encoding="utf-8")
    # Chromium does not start as root with its sandbox on.
    sandbox = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    own = [f"--user-data-dir={tmp_path / 'profile'}", "--disable-component-update", "--virtual-time-budget=5000"]
    command = [BROWSER, *FLAGS.split(), *sandbox, *own, "--dump-dom", reader.as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=True).stdout
    assert json.loads(re.search('<pre id="seen">(.*?)</pre>', dom)[1]) == {
        "title": "Audit report",
        "counts": [7, 1, 7, 5, 0, 1, 7],
        "stacked": True,
        "beside": True,
        "fits": True,
    }
