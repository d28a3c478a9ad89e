"""CSV files through the command line: those that are read, and the message for those that are not."""

from pathlib import Path

import pytest

from support import configure, output, source

HEAD = "item,date,quantity\n"
CLEAN = HEAD + "Año,2024-01-01,5\nAño,2024-02-01,7.5\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("\n", "\n\n,,\n").encode(),
        CLEAN.replace("\n", ",\n").encode(),
        CLEAN.replace(",", " ,\N{NO-BREAK SPACE}").encode(),
        CLEAN.replace("item,date", '"Item",DATE').encode(),
        CLEAN.replace("-01,", ",").encode(),
        CLEAN.replace("-0", "/").encode(),
        CLEAN.strip().encode(),
        (" \n,,\r\n" + CLEAN).encode(),
        CLEAN.replace("\n", "\r\n  \r\n").encode(),
        CLEAN.replace("ñ", "n\N{COMBINING TILDE}", 1).encode(),
    ],
)
def test_ways_of_saving_a_file(rsinv, content):
    Path("usage.csv").write_bytes(content)
    rsinv("run", "usage.csv").ok()
    assert output("history").loc["Año"].set_index("month").quantity.to_dict() == {"2024-01-01": 5, "2024-02-01": 7.5}


@pytest.mark.parametrize(
    ("demand", "phrases"),
    [
        ("", ["is empty"]),
        (HEAD, ["has no rows"]),
        ("item,date,amount\nA,2024-01-01,1\n", ["no column 'quantity'", "'amount'", "[source.columns]"]),
        ("item,date,quantity,Quantity\nA,2024-01-01,1,2\n", ["two columns named 'quantity'"]),
        (HEAD + "A,2024-01-01,1\n" * 14 + "\nA,2024-01-01,abc\n", ["row 17, column 'quantity': 'abc' is not a number"]),
        (HEAD + 'A,2024-01-01,"1,234"\n', ["row 2", "[source] decimal"]),
        (HEAD + "A,2024-01-01,inf\n", ["not a number"]),
        (HEAD + "A,2024-01-01,1e999\n", ["too large"]),
        (HEAD + "A,2024-01-01,4006381333931\n", ["too large"]),
        (HEAD + "A,2024-01-01,\n", ["row 2, column 'quantity'", "is empty"]),
        (HEAD + ",2024-01-01,1\n", ["row 2, column 'item'", "is empty"]),
        (HEAD + "A\0,2024-01-01,1\n", ["NUL"]),
        (HEAD + "A,01/02/2024,1\n", ["row 2, column 'date'", "[source] date_order"]),
        ("\n\n" + HEAD + "A,0000-01-01,1\n", ["row 4", "is not a date"]),
        (HEAD + "A,2023-02-29,1\n", ["is not a date"]),
        (HEAD + "A,2024-01-01,1\nA,2024-02-01,1,5\n", ["row 3", "4 cells"]),
        (HEAD + "A,2024-01-01,1\nA,2024-02\n", ["row 3", "2 cells"]),
        ('item,date,quantity,note\nA,2024-01-01,1,"half\nA,2024-02-01,1,\n', ["row 2", "quote"]),
        ("item;date;quantity\nA;2024-01-01;1.234\n", ["[source] decimal"]),
    ],
)
def test_bad_demand(rsinv, demand, phrases):
    rsinv("run", source(demand)).refused("demand.csv", *phrases)
    assert [path.name for path in Path().iterdir()] == ["data"], "nothing is written"


@pytest.mark.parametrize(
    ("items", "phrases"),
    [
        ("thing,on_hand\nA,1\n", ["no column 'item'"]),
        ("item,lead_time_days\nA,-3\n", ["row 2, column 'lead_time_days': '-3' is negative"]),
        ("item,lead_time_days\nA,604800\n", ["counts days"]),
        ("item,service_level\nA,90\n", ["0.9", "90%"]),
        ("item,service_level\nA,100%\n", ["at most"]),
        ("item,holding_rate\nA,20\n", ["add %"]),
        ("item,unit_cost\nA,$1\nB,2 €\n", ["row 3", "one currency"]),
        ("item,lead_time_days\nA,4 weeks\n", ["not a number"]),
        ("item,lead_time_days\n,weeks\nA,4\n", ["row 2"]),
        ("item,on_hand\nA,5%\n", ["not a number"]),
        ('item,name,on_hand\nA,"Bolt,200\nB,Pipe 2",0\nC,Nut,1\n', ["row 2", "quote"]),
        ("item,pack_size\nA,-1\n", ["negative"]),
        ("item,on_hand\nA,n/a\n", ["not a number"]),
        ("item,introduced\nA,soon\n", ["not a date"]),
        ("item,shortage_per_day,shortage_per_unit\nA,1,2\n", ["Keep one"]),
        ("item,on_hand\nA,1\nB,1\nA,2\n", ["rows 2 and 4", "item A"]),
    ],
)
def test_bad_items(rsinv, items, phrases):
    rsinv("run", source(CLEAN, items)).refused("items.csv", *phrases)


def test_a_repeated_item_row_counts_once(rsinv):
    rsinv("run", source(CLEAN, "item,on_hand\nAño,1\nAño,1.0\n")).ok()
    assert output("policy").position.tolist() == [1]


def test_a_misspelled_column_is_reported(rsinv):
    assert "If it means 'lead_time_days'" in rsinv("run", source(CLEAN, "item,lead_time\nAño,40\n")).ok().err


def test_a_spanish_export_gives_the_results_of_the_clean_file(rsinv):
    rsinv("run", source(HEAD + "Año,2024-01-31,1234.5\nAño,2024-02-29,7\n"), "--out", "clean").ok()
    export = "Consumos;;\n;;\nArtículo;Fecha;Cantidad\nAño;31/01/2024;1.234,5\nAño;29/02/2024;7\nTotal;;1.241,5\n"
    Path("consumos.csv").write_bytes(export.encode("cp1252"))
    assert "read as cp1252, as in 'Artículo'" in rsinv("run", "consumos.csv").ok().err
    assert output("history").equals(output("history", "clean"))
    assert output("policy").equals(output("policy", "clean"))


def test_the_settings_for_files(rsinv):
    Path("usage.txt").write_bytes("Towar;Dzień;Ilość\nŁącznik;01/02/2024;1.234\n".encode("cp1250"))
    settings = '[source]\nurl = "usage.txt"\nencoding = "cp1250"\ndecimal = ","\ndate_order = "dmy"\n'
    configure(settings + '[source.columns]\nitem = "Towar"\ndate = ["Data", "Dzień"]\nquantity = "ilość"')
    rsinv("run").ok()
    assert output("history").loc["Łącznik", ["month", "quantity"]].tolist() == ["2024-02-01", 1234]
    configure(settings + '[source.columns]\nTowar = "item"')
    rsinv("run").refused("'Towar'", "rsinv's name first")
    configure(settings.replace("cp1250", "ansi-ish"))
    rsinv("run").refused("[source] encoding", "no such encoding")


def test_no_source(rsinv):
    rsinv("run").refused("no source", "rsinv demo")
    rsinv("run", "nowhere").refused("nowhere cannot be read")
    rsinv("run", ".").refused("has no demand.csv")
