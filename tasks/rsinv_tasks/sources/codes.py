"""One spelling for the codes that people typed in different cases, or pasted with no-break spaces."""

import numpy as np
import pandas as pd

from rsinv_tasks.language import Phrase
from rsinv_tasks.notices import notice
from rsinv_tasks.problems import Notice


def unify_case(column: str, demand: pd.DataFrame, items: pd.DataFrame, overrides: pd.DataFrame) -> list[Notice]:
    """Respell in place: as the items table has it, or else as most rows do. What that table lists twice stays two."""
    used = demand[column].cat
    listed = items[column].drop_duplicates()
    spellings = pd.concat([listed, used.categories.to_series(), overrides[column]], ignore_index=True)
    if spellings.str.isascii().all() and (spellings.str.upper() == spellings).all():
        return []
    rows = [
        np.full(len(listed), np.inf),
        np.bincount(used.codes, minlength=len(used.categories)),
        np.zeros(len(overrides)),
    ]
    codes = pd.DataFrame({"code": spellings, "rows": np.concatenate(rows)}).drop_duplicates("code")
    codes["key"] = codes["code"].str.lower().str.replace("\xa0", " ")
    codes = codes[codes.duplicated("key", keep=False)].sort_values(["rows", "code"], ascending=[False, True])
    codes["usual"] = codes.groupby("key")["code"].transform("first")
    others = codes[codes["code"] != codes["usual"]]
    apart = others[np.isinf(others["rows"])]
    merged = others[~others["key"].isin(apart["key"])]

    usual = merged.set_index("code")["usual"]
    if len(merged):
        overrides[column] = overrides[column].map(usual).astype("str").fillna(overrides[column])
        names = used.categories.to_series()
        demand[column] = pd.Series(
            pd.Categorical(names.map(usual).astype("str").fillna(names)).take(used.codes.to_numpy()), demand.index
        )
    return [
        notice(code, codes=Phrase(f"warnings.{column}_codes", count=len(found)), one=one, other=other)
        for code, found in (("codes_merged", merged), ("codes_alike", apart))
        for one, other in found[["code", "usual"]][:1].to_numpy()
    ]
