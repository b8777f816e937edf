from support import ROOT, run, run_json

SITES = ROOT / "tests/release/samples/sites-1.toml"


def test_a_product_on_channel_16_is_found():
    """2 x 156.9 - 157.0 = 156.8."""
    records = run_json("interference", SITES, status=1)
    assert [each["mhz"] for each in records if each["kind"] == "intermodulation"] == [156.8]
    assert [each["margin_db"] > 0 for each in records if each["kind"] == "margin"] == [True, True]


def test_a_clean_site_and_a_misspelt_key():
    text = SITES.read_text()
    assert "No third-order" in run("interference", "-", stdin=text.replace("157.0", "161.0").encode()).out
    assert "hieght_m" in run("interference", "-", stdin=text.replace("height_m", "hieght_m").encode(), status=2).err
