"""What files, sheets and columns are called in English, Spanish and German. Case, accents and punctuation are ignored.

A word that often means something else is left out: a 'price' may be the selling price, and a 'warehouse' need not buy
from outside.
"""

TABLES = {
    "demand": "demand, demanda, consumo, consumos, bedarf, verbrauch",
    "items": "items, artículos, artikel",
    "overrides": "overrides",
}

COLUMNS = {
    "item": """item code, item no, item number, item id, sku, stock code, part no, part number, product code,
        product id, product no, product number, material number, material code, article number, article no,
        código, código de artículo, código artículo, código de producto, código producto, clave, número de parte,
        Artikelnummer, Artikelnr, Art.-Nr., Materialnummer, Materialnr, Teilenummer, Sachnummer, Produktnummer""",
    "location": "site, plant, planta, sede, Standort, Werk",
    "date": """invoice date, posting date, issue date, transaction date, movement date, order date, document date,
        ship date, fecha, fecha de movimiento, fecha de factura, fecha de salida, fecha de consumo,
        Datum, Buchungsdatum, Belegdatum, Rechnungsdatum""",
    "quantity": """qty, quantity issued, issued qty, qty issued, quantity sold, qty sold, units sold, demand, usage,
        consumption, cantidad, cant, consumo, demanda, Menge, Verbrauch, Verbrauchsmenge, Bedarf, Stückzahl""",
    "name": """description, item name, item description, product name, nombre, descripción, denominación,
        Bezeichnung, Artikelbezeichnung, Beschreibung, Kurztext""",
    "unit": "uom, unit of measure, unidad, unidad de medida, Einheit, Mengeneinheit",
    "supplier": "vendor, supplier name, vendor name, proveedor, Lieferant",
    "unit_cost": """cost, standard cost, cost price, purchase price, costo, coste, costo unitario, coste unitario,
        precio de compra, Stückkosten, Einkaufspreis, EK-Preis, Einstandspreis""",
    "value": "valor, Wert",
    "lead_time_days": """lead time, lead time in days, plazo de entrega, plazo de entrega días, tiempo de entrega,
        tiempo de entrega días, días de entrega, Lieferzeit, Lieferzeit Tage, Lieferzeit in Tagen,
        Wiederbeschaffungszeit, Wiederbeschaffungszeit Tage""",
    "min_order_qty": """moq, minimum order, minimum order quantity, min order quantity, pedido mínimo, compra mínima,
        Mindestbestellmenge""",
    "pack_size": "order multiple, múltiplo, múltiplo de compra, Verpackungseinheit, VPE, Packungsgröße",
    "on_hand": """stock, in stock, stock on hand, qty on hand, quantity on hand, existencia, existencias, inventario,
        Bestand, Lagerbestand""",
    "on_order": "qty on order, quantity on order, en pedido, por recibir, Bestellbestand, offene Bestellungen",
    "backorders": "backorder, pedidos atrasados, Rückstand, Lieferrückstand",
    "service_level": "nivel de servicio, Servicegrad",
    "introduced": "fecha de alta, Anlagedatum, Einführungsdatum",
    "action": "acción, Aktion",
    "month": "mes, Monat",
    "note": "nota, Notiz, Bemerkung",
}

# These count only where no column has a name from above: beside a 'Código', an 'Artículo' is the description.
LOOSE_COLUMNS = {
    "item": "part, product, article, material, code, artículo, producto, referencia, Artikel, Produkt, Teil",
    "date": "month, period, day, week, mes, periodo, día, semana, Monat, Periode, Tag, Woche",
    "quantity": "units, unidades, piezas, Anzahl",
}

TOTALS = (
    r"(?:grand |sub-?)?totals?|total general|totales|sum|suma(?: total)?|(?:gesamt|zwischen|end)?summe"
    r"|(?:ins)?gesamt|(?:gesamt)?ergebnis"
)
