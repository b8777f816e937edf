import os
import shutil
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from drills import served, served_links
from support import ROOT, needs_program, run, run_json

PICTURES = os.environ.get("DRILL_PICTURES")  # a folder, for the manual's
NAME = "<img src=x>Osprey"
expect.set_options(timeout=60_000)


def picture(page, name):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if PICTURES:
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=Path(PICTURES, f"{name}.png"))


@needs_program("chromium")
def test_an_instructor_and_two_trainees_work_a_whole_case(tmp_path):
    text = (ROOT / "src/maritime/drill/exercises/sinking.toml").read_text()
    (scenario := tmp_path / "drill.toml").write_text(text if PICTURES else text.replace('"Osprey"', f'"{NAME}"'))
    with served(scenario, log := tmp_path / "log.jsonl") as link, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        root, errors, fetched = link.split("/seat")[0], [], []

        def opened(address, width, height):
            page = browser.new_page(viewport={"width": width, "height": height})
            page.on("pageerror", lambda error: errors.append(error))
            page.on("request", lambda request: fetched.append(request.url))
            page.goto(address)
            return page

        def seat(name):
            row = instructor.locator("#stations tr", has_text=name)
            row.get_by_role("button").click()
            return root + row.get_by_role("link").get_attribute("href")

        instructor = opened(link, 1280, 760)
        yacht, coast = opened(seat("Osprey"), 390, 760), opened(seat("Coastguard"), 1280, 760)
        instructor.select_option("#speed", "5")
        instructor.click("#run")
        expect(yacht.locator("#task")).to_contain_text("sinking")

        yacht.select_option("#nature", "sinking")
        yacht.click("#cover")
        yacht.keyboard.press("Enter")  # a tap sends nothing
        yacht.wait_for_timeout(3300)
        assert "distress_alert" not in log.read_text()
        yacht.keyboard.down("Enter")
        expect(coast.locator("#silence")).to_be_visible()
        yacht.keyboard.up("Enter")

        coast.reload()
        expect(coast.locator("#log")).to_contain_text("sinking")
        coast.select_option("#menus", label="Acknowledge distress")
        coast.click("#menu button")
        expect(yacht.locator("#prompts")).to_contain_text("MAYDAY")
        yacht.get_by_role("button", name="MAYDAY", exact=True).click()
        expect(coast.locator("#log .heard")).to_contain_text("MAYDAY")
        expect(yacht.locator("#prompts")).not_to_contain_text("MAYDAY call")
        coast.get_by_role("button", name="RECEIVED MAYDAY").click()
        expect(yacht.locator("#log .heard").first).to_contain_text("RECEIVED MAYDAY")
        picture(yacht, "radio")
        picture(coast, "coast")
        picture(instructor, "instructor")
        coast.get_by_role("button", name="SEELONCE FEENEE").click()
        expect(yacht.locator("#log .heard").first).to_contain_text("SEELONCE FEENEE")

        instructor.click("#end")
        expect(instructor.locator("#debrief h2")).to_have_count(2)
        expect(yacht.locator("#debrief h2")).to_have_count(1)
        expect(yacht.locator("#debrief tr", has_text="M.541 A3-1.1").first).to_contain_text("done")
        picture(instructor, "debrief")
        picture(yacht, "debrief-phone")
        assert instructor.locator("img").count() == yacht.locator("img").count() == 0
        assert not errors and all(each.startswith(root) for each in fetched)
    run("check", log)
    assert "FEENEE" in str(run_json("check", log, "--cases")).upper()


@needs_program("chromium")
def test_someone_alone_works_the_clock_and_the_alarm_has_its_two_tones(tmp_path):
    """M.493-16 Annex 1, 12.1: 2200 and 1300 Hz."""
    with served_links("sinking", tmp_path / "log.jsonl", "--alone") as links, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.add_init_script(
            "window.tones = new Set(); OscillatorNode.prototype.start = function () {"
            " tones.add(this.frequency.value); AudioScheduledSourceNode.prototype.start.call(this); };"
        )
        _, own = next(links), next(links)
        page.goto(own)
        page.select_option("#speed", "5")
        page.click("#run")
        page.click("#cover")
        page.keyboard.down("Enter")
        expect(page.locator("#silence")).to_contain_text("DISTRESS ACK")
        page.keyboard.up("Enter")
        page.wait_for_function("() => tones.has(2200) && tones.has(1300)")
        page.click("#end")
        expect(page.locator("#debrief h2")).to_have_count(1)
