import shutil
from pathlib import Path

import pytest

from support import PASSWORD, configure, monthly, output, source

EXAMPLE = Path(__file__).parents[2] / "deployments" / "rsinv.toml"


@pytest.fixture
def data(rsinv):
    return source(monthly({"A": [3, 5, 9]}))


def test_a_flag_beats_a_variable_which_beats_the_file(rsinv, data, monkeypatch):
    def service_level(*flags):
        rsinv("run", data, *flags).ok()
        return output("policy").service_level.item()

    assert service_level() == 0.9
    configure("[policy]\nservice_level = 0.6")
    assert service_level() == 0.6
    monkeypatch.setenv("RSINV_POLICY__SERVICE_LEVEL", "0.7")
    assert service_level() == 0.7
    assert service_level("--service-level", "99.9%") == 0.999


def test_paths_in_the_file_count_from_its_folder(rsinv):
    Path("plant").mkdir()
    source(monthly({"A": [3]}), folder="plant/data")
    toml = '[source]\nurl = "data"\n[warehouse]\nurl = "sqlite:///w.db"\n[output]\nfolder = "out"'
    Path("plant/rsinv.toml").write_text(toml)
    rsinv("run", "--config", "plant/rsinv.toml").ok()
    assert sorted(path.name for path in Path("plant").iterdir()) == ["data", "out", "rsinv.toml", "w.db"]


def test_a_tilde_that_names_no_user_is_part_of_the_path(rsinv, data):
    configure('[output]\nfolder = "~no-such-user"')
    rsinv("run", data).ok()
    assert Path("~no-such-user/report.html").exists()


def test_the_example_settings_work(rsinv, data):
    shutil.copy(EXAMPLE, "rsinv.toml")
    rsinv("run", data).ok()
    assert output("policy").service_level.item() == 0.9


@pytest.mark.parametrize(
    ("toml", "phrases"),
    [
        ("[policy]\nservice_level = 90", ["rsinv.toml: [policy] service_level", "0.9 or 90%"]),
        ("[policy]\nservice_level = nan", ["service_level"]),
        ("[policy]\nservice_level = 90%", ["line 2", "quotes"]),
        ("[policy]\nlead_time_days = -1", ["lead_time_days cannot be -1", "greater than or equal to 0"]),
        ("[policy]\nreview_months = 1.5", ["review_months", "integer"]),
        ("[policy]\nservice_levl = 0.9", ["service_levl", "nearest is [policy] service_level"]),
        ("service_level = 0.9", ["nearest is [policy] service_level"]),
        ("[cost]\norder = 1", ["nearest is [costs] order"]),
        ("[policy]\nzzz = 1", ["no setting 'policy.zzz'"]),
        ("[policy]\ncritical_items = [123]", ["critical_items", "in quotes"]),
        ("[policy]\nlead_time_days = true", ["true or false"]),
        ("[policy]\nclass_a_share = 0.99", ["class_b_share"]),
        ("[costs]\ninflation = 5", ["0.05 or 5%"]),
        ("[costs]\nholding_rate = 0.2\nholding_per_unit_month = 1", ["Keep one"]),
        ('[plant]\ntimezone = "Mars/Olympus"', ["no such time zone"]),
        ('[plant]\ntimezone = "America"', ["no such time zone"]),
        (f'[warehouse]\nurl = ["postgresql://u:{PASSWORD}@127.0.0.1/bi"]', ["[warehouse] url"]),
    ],
)
def test_bad_settings(rsinv, data, toml, phrases):
    configure(toml)
    rsinv("run", data).refused(*phrases)


@pytest.mark.parametrize(
    ("flags", "phrases"),
    [
        (["--service-level", "90"], ["--service-level", "0.9 or 90%"]),
        (["--service-level", "1"], ["at most"]),
        (["--service-level", "high"], ["not a number"]),
        (["--method", "magic"], ["--method", "'classic'"]),
        (["--config", "missing.toml"], ["missing.toml"]),
        (["--all-item"], ["--all-item"]),
        ([f"postgresql://u:{PASSWORD}@127.0.0.1/erp"], ["--help"]),
    ],
)
def test_bad_flags(rsinv, data, flags, phrases):
    rsinv("run", data, *flags).refused(*phrases)


@pytest.mark.parametrize(
    ("variable", "meant"),
    [("RSINV_SERVICE_LEVEL", "RSINV_POLICY__SERVICE_LEVEL"), ("RSINV_WAREHOUSE", "RSINV_WAREHOUSE__URL")],
)
def test_a_misnamed_variable_is_not_ignored(rsinv, data, monkeypatch, variable, meant):
    monkeypatch.setenv("RSINV_ERP_PASSWORD", "the user's own variable")
    rsinv("run", data).ok()
    monkeypatch.setenv(variable, "0.5")
    rsinv("run", data).refused(meant)
