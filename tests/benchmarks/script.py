"""What Exdate is timed against: script.py BOOK [OUT].

The split in plain pandas, with floats and no checks. With OUT, it also writes a sheet through
openpyxl and, for each client, a PDF of five paragraphs and a table. It writes no mail.
"""

import sys
from pathlib import Path

import pandas

CLOSE, FACTOR = 87.40, 2
SENTENCE = "On the effective date, your options on this share change as the table shows. "
COLUMNS = ["symbol", "type", "expiry", "strike", "new_strike", "quantity", "new_quantity"]


def adjusted(book):
    rows = pandas.read_csv(book / "positions.csv", dtype={"account": str}, keep_default_na=False)
    rows = rows[rows["symbol"] == "NA"].copy()
    direction = rows["type"].map({"call": 1, "put": -1})

    def value(price, strike, quantity):
        return (direction * (price - rows[strike])).clip(lower=0) * rows[quantity] * 100

    rows["new_symbol"], rows["new_multiplier"] = rows["symbol"], rows["multiplier"]
    rows["new_strike"] = (rows["strike"] / FACTOR).round(2)
    rows["new_quantity"] = rows["quantity"] * FACTOR
    rows["deliverable"] = rows["new_deliverable"] = "100 NA"
    rows["value"] = value(CLOSE, "strike", "quantity")
    rows["new_value"] = value(CLOSE / FACTOR, "new_strike", "new_quantity")
    rows["difference"] = rows["new_value"] - rows["value"]
    return rows


def write_documents(rows, book, out):
    import reportlab
    from reportlab import platypus
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase.pdfmetrics import registerFont
    from reportlab.pdfbase.ttfonts import TTFont

    registerFont(TTFont("Vera", Path(reportlab.__file__).with_name("fonts") / "Vera.ttf"))
    style = ParagraphStyle("text", fontName="Vera")
    whole = (0, 0), (-1, -1)
    ruled = [("FONT", *whole, "Vera"), ("GRID", *whole, 0.5, "grey")]
    rows = rows.merge(pandas.read_csv(book / "clients.csv", dtype=str), on="account")
    out.mkdir()
    rows.to_excel(out / "adjusted.xlsx", engine="openpyxl", index=False)
    for account, own in rows.groupby("account"):
        texts = [own["name"].iloc[0], *[SENTENCE * 4] * 5]
        table = platypus.Table([COLUMNS, *own[COLUMNS].to_numpy().tolist()], style=ruled)
        letter = platypus.SimpleDocTemplate(str(out / f"{account}.pdf"))
        letter.build([*(platypus.Paragraph(text, style) for text in texts), table])


if __name__ == "__main__":
    book, *out = map(Path, sys.argv[1:])
    rows = adjusted(book)
    if out:
        write_documents(rows, book, out[0])
    print(len(rows))
