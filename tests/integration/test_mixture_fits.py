import numpy as np
from pytest import approx
from scipy import stats

from support import WORKED_DEMAND, classic_by_default, configure, monthly, output, source  # noqa: F401

TWO_KINDS = np.random.default_rng(9).lognormal(np.log([300, 300, 300, 4000] * 15), 0.2).round()


def test_the_mixture_is_always_reported_and_used_when_the_setting_says_so(rsinv):
    source(monthly({"constant": [5] * 60, "lumpy": TWO_KINDS, "smooth": WORKED_DEMAND}))
    rsinv("run", "data", "--all-items").ok()
    fits, before = output("fits"), output("policy")
    assert fits.groupby("item").size().to_dict() == {"constant": 3, "lumpy": 4, "smooth": 3}
    assert set(fits.loc["constant", ["ks_verdict", "chi2_verdict"]].stack()) == {"not testable"}
    mixture = fits[fits.family == "mixture"].loc["lumpy"]
    assert mixture[["weight", "median", "median_2"]].tolist() == approx([0.75, 300, 4000], rel=0.1)
    assert (mixture.chosen, mixture.ks_verdict) == (False, "passed")
    assert "fit_rejected" in before.loc["lumpy", "flags"]

    configure("[policy]\nmixture = true")
    rsinv("run", "data", "--all-items").ok()
    after = output("policy")
    assert output("fits").loc["lumpy"].query("chosen").family.tolist() == ["mixture"]
    assert (after.family["lumpy"], after.loc["lumpy", "flags"].count("fit_rejected")) == ("mixture", 0)
    # The routine months cover 75%, so 90% of all months is 60% of the large ones.
    assert after.order_up_to["lumpy"] == approx(stats.lognorm.ppf(0.6, mixture.sigma_2, scale=mixture.median_2))
    assert after.order_up_to.drop("lumpy").equals(before.order_up_to.drop("lumpy"))
