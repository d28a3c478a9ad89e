"""Not Odoo itself: the tables and columns that the preset needs, as each version has them, filled as Odoo would."""

import json
from datetime import datetime

from erp_tables import ACME, BRANCH, DOLLAR, LAST_MONTH, LONG_AGO, NEXT_YEAR, WAREHOUSES, Draft, ErpTables, Line

TABLES = {
    "res_currency": "name varchar(3) NOT NULL",
    "res_currency_rate": "name date NOT NULL, rate numeric, currency_id int NOT NULL, company_id int",
    "res_company": "name varchar NOT NULL, currency_id int NOT NULL, parent_id int, active bool",
    "res_partner": "name varchar, active bool",
    "uom_uom": "name jsonb NOT NULL, factor numeric NOT NULL, rounding numeric NOT NULL",
    "product_template": """name jsonb NOT NULL, type varchar, default_code varchar, uom_id int NOT NULL,
        uom_po_id int NOT NULL, purchase_ok bool, active bool, company_id int""",
    "product_product": "product_tmpl_id int NOT NULL, default_code varchar, active bool",
    "product_supplierinfo": """partner_id int NOT NULL, product_tmpl_id int, product_id int, sequence int,
        company_id int, currency_id int NOT NULL, delay int NOT NULL, min_qty numeric NOT NULL, price numeric NOT NULL,
        date_start date, date_end date""",
    "product_packaging": "product_id int, company_id int, qty numeric, purchase bool",
    "stock_location": "usage varchar NOT NULL, company_id int, parent_path varchar, scrap_location bool",
    "stock_warehouse": """code varchar(5) NOT NULL, company_id int NOT NULL, view_location_id int NOT NULL,
        lot_stock_id int NOT NULL, in_type_id int, sequence int, active bool""",
    "stock_picking_type": "warehouse_id int, default_location_dest_id int",
    "stock_warehouse_orderpoint": """product_id int NOT NULL, location_id int NOT NULL, active bool,
        product_min_qty numeric NOT NULL, product_max_qty numeric NOT NULL""",
    "stock_quant": "product_id int NOT NULL, location_id int NOT NULL, quantity numeric",
    "stock_move": """product_id int NOT NULL, product_uom int NOT NULL, product_qty numeric,
        product_uom_qty numeric NOT NULL, state varchar, date timestamp NOT NULL, location_id int NOT NULL,
        location_dest_id int NOT NULL, origin_returned_move_id int, purchase_line_id int""",
    "purchase_order": """partner_id int NOT NULL, company_id int NOT NULL, currency_id int NOT NULL, state varchar,
        picking_type_id int NOT NULL, origin varchar, date_order timestamp NOT NULL""",
    "purchase_order_line": """order_id int NOT NULL, product_id int, product_qty numeric NOT NULL, product_uom int,
        product_uom_qty float8, qty_received numeric""",
}
PROPERTIES = "CREATE TABLE ir_property (id int, name varchar, res_id varchar, company_id int, value_float float8)"
SINCE_17 = ["ALTER TABLE stock_move ADD quantity numeric", "ALTER TABLE product_supplierinfo ADD discount numeric"]
SINCE_18 = [
    "ALTER TABLE product_template ADD is_storable bool",
    "ALTER TABLE product_product ADD standard_price jsonb",
    "ALTER TABLE stock_move ADD location_final_id int",
]
VERSIONS = {16: [PROPERTIES], 17: [PROPERTIES, *SINCE_17], 18: SINCE_17 + SINCE_18}
UNIT_SIZES = {"Unit": 1, "Dozen": 12}


class OdooTables(ErpTables):
    preset, line_prefix = "odoo", "order_line/"

    def __init__(self, url, version):
        tables = [f"CREATE TABLE {name} (id int PRIMARY KEY, {columns})" for name, columns in TABLES.items()]
        super().__init__(url, tables + VERSIONS[version])
        self.version, self.products, self.templates, self.vendors = version, {}, {}, {}
        self.currencies = {code: self.add("res_currency", name=code) for code in ("EUR", "USD", "CHF")}
        for day, rate in ((LONG_AGO, 5), (LAST_MONTH, 1 / DOLLAR), (NEXT_YEAR, 7)):
            self.add("res_currency_rate", name=day, rate=rate, currency_id=self.currencies["USD"])
        self.companies = {
            name: self.add("res_company", name=name, currency_id=self.currencies["EUR"], active=True)
            for name in (ACME, BRANCH)
        }
        self.units = {
            name: self.add("uom_uom", name=json.dumps({"en_US": name}), factor=repr(1 / size), rounding=0.01)
            for name, size in UNIT_SIZES.items()
        }
        self.places = {usage: self.location(usage) for usage in ("supplier", "customer")}
        self.places |= {usage: self.location(usage, ACME) for usage in ("production", "inventory", "transit")}
        self.places |= {"between companies": self.location("transit"), "subcontractor": self.location("internal", ACME)}
        self.receipts = {"dropship": self.add("stock_picking_type", default_location_dest_id=self.places["customer"])}
        for code, company in WAREHOUSES.items():
            self.warehouse(code, company)

    def add(self, into, /, **values):
        self.insert(into, id=(key := next(self.ids)), **values)
        return key

    def location(self, usage, company=None, within=None, scrap=False):
        key = self.add("stock_location", usage=usage, company_id=self.companies.get(company), scrap_location=scrap)
        path = f"1/{within}/{key}/" if within else f"1/{key}/"
        self.execute("UPDATE stock_location SET parent_path = %s WHERE id = %s", path, key)
        return key

    def warehouse(self, code, company):
        view = self.location("view", company)
        shelf = self.places[code] = self.location("internal", company, view)
        self.places[f"{code}/Output"] = self.location("internal", company, view)
        self.places[f"{code}/Scrap"] = self.location("internal", company, view, scrap=True)
        self.receipts[code] = self.add("stock_picking_type", default_location_dest_id=shelf)
        links = {"view_location_id": view, "lot_stock_id": shelf, "in_type_id": self.receipts[code]}
        self.add("stock_warehouse", code=code, company_id=self.companies[company], sequence=10, active=True, **links)

    def count_in_dollars(self, company):
        self.execute("UPDATE res_company SET currency_id = %s WHERE name = %s", self.currencies["USD"], company)

    def item(self, code, kind="stocked", name="Part", cost=None, bought_by="Unit", pack=None, key=None):
        """`key` is how the other verbs name a product whose code is missing or shared."""
        key, kept = key or code, kind not in ("service", "consumable")
        sort = {"type": "service" if kind == "service" else "product" if kept and self.version < 18 else "consu"}
        self.templates[key] = self.add(
            "product_template",
            name=json.dumps({"en_US": name, "de_DE": "Teil"}),
            uom_id=self.units["Unit"],
            uom_po_id=self.units[bought_by],
            purchase_ok=kind != "not bought",
            active=kind != "disabled",
            **sort | ({"is_storable": kept} if self.version >= 18 else {}),
        )
        self.variant(code, key, self.templates[key], active=kind != "disabled")
        if cost:
            self.cost(key, {ACME: cost, BRANCH: 2 * cost})
        if pack:
            self.add("product_packaging", product_id=self.products[key], qty=pack, purchase=True)
            self.add("product_packaging", product_id=self.products[key], qty=pack / 2, purchase=False)

    def variant(self, code, key, template, active=True):
        self.templates[key] = template
        self.products[key] = self.add("product_product", product_tmpl_id=template, default_code=code, active=active)

    def cost(self, code, by_company):
        product, costs = self.products[code], {self.companies[name]: cost for name, cost in by_company.items()}
        if self.version >= 18:
            self.execute("UPDATE product_product SET standard_price = %s WHERE id = %s", json.dumps(costs), product)
            return
        for company, cost in costs.items():
            of = f"product.product,{product}"
            self.add("ir_property", name="standard_price", res_id=of, company_id=company, value_float=cost)

    def supplier(self, code, name="Mill", days=0, minimum=0, price=1, currency="EUR", active=True, **more):
        """Each call adds a supplier after the earlier ones. Minimum and price are in the purchase unit."""
        if name not in self.vendors:
            self.vendors[name] = self.add("res_partner", name=name, active=active)
        terms = {"delay": days, "min_qty": minimum, "price": price, "currency_id": self.currencies[currency]}
        links = {"partner_id": self.vendors[name], "product_tmpl_id": self.templates[code]}
        self.add("product_supplierinfo", **{"sequence": next(self.ids)} | links | terms | more)

    def move(self, code, quantity, source, goal, when=LAST_MONTH, state="done", unit="Unit", requested=None, **more):
        """Until 16, finishing a move rewrites its demand to what moved."""
        asked = requested if requested and self.version >= 17 else quantity
        return self.add(
            "stock_move",
            product_id=self.products[code],
            product_uom=self.units[unit],
            product_uom_qty=asked,
            product_qty=asked * UNIT_SIZES[unit],
            state=state,
            date=when,
            location_id=self.places[source],
            location_dest_id=self.places[goal],
            **more | ({"quantity": quantity if state in ("done", "cancel") else 0} if self.version >= 17 else {}),
        )

    def issue(self, code, quantity, when=LAST_MONTH, at="WH", cancelled=False, **more):
        self.move(code, quantity, at, "customer", when, "cancel" if cancelled else "done", **more)

    def take_back(self, code, quantity, when=LAST_MONTH):
        self.move(code, quantity, "customer", "WH", when)

    def consume(self, code, quantity):
        return self.move(code, quantity, "WH", "production")

    def produce(self, code, quantity):
        return self.move(code, quantity, "production", "WH")

    def transfer(self, code, quantity, source="WH", goal="WH2"):
        self.move(code, quantity, source, goal)

    def receive(self, code, quantity, when=LAST_MONTH):
        self.move(code, quantity, "supplier", "WH", when)

    def send_back(self, code, quantity):
        self.move(code, quantity, "WH", "supplier", origin_returned_move_id=1)

    def adjust(self, code, change):
        self.move(code, abs(change), *(("inventory", "WH") if change > 0 else ("WH", "inventory")))

    def stock(self, code, quantity, at="WH"):
        """Quants are double entries: the supplier's location has the opposite."""
        for place, amount in ((at, quantity), ("supplier", -quantity)):
            self.add("stock_quant", product_id=self.products[code], location_id=self.places[place], quantity=amount)

    def owe(self, code, quantity, due):
        self.move(code, quantity, "WH", "customer", due, "confirmed")

    def purchase(self, code, quantity, state="placed", received=0, unit="Unit", at="WH"):
        """A closed order is one whose rest was given up."""
        states = {"placed": "purchase", "closed": "purchase", "cancelled": "cancel", "dropship": "draft"}
        order = self.add(
            "purchase_order",
            partner_id=1,
            company_id=self.companies[WAREHOUSES[at]],
            currency_id=self.currencies["EUR"],
            state=states.get(state, state),
            picking_type_id=self.receipts["dropship" if state == "dropship" else at],
            date_order=LAST_MONTH,
        )
        line = self._line(order, code, quantity, unit, qty_received=received)
        if state in ("placed", "closed", "cancelled"):
            rest = "assigned" if state == "placed" else "cancel"
            self.move(code, quantity - received, "supplier", at, NEXT_YEAR, rest, unit, purchase_line_id=line)

    def _line(self, order, code, quantity, unit, **more):
        amounts = {"product_qty": quantity, "product_uom_qty": round(quantity * UNIT_SIZES[unit], 2)}
        links = {"order_id": order, "product_id": self.products[code], "product_uom": self.units[unit]}
        return self.add("purchase_order_line", **links, **amounts, **more)

    def import_draft(self, head, rows):
        """Every heading must be a field, every id must exist, and quantities keep two decimals."""
        links = {name: int(head.pop(f"{name}/.id")) for name in ("partner_id", "company_id", "picking_type_id")}
        currency = head.pop("currency_id")
        order = self.add("purchase_order", state="draft", currency_id=self.currencies[currency], **links, **head)
        lines = []
        for row in rows:
            line = Line(
                item=_named(self.products, row.pop("product_id/.id")),
                quantity=round(float(row.pop("product_qty")), 2),
                unit=_named(self.units, row.pop("product_uom/.id")),
                price=float(price) if (price := row.pop("price_unit")) else None,
                due=str(datetime.strptime(row.pop("date_planned"), "%Y-%m-%d %H:%M:%S").date()),
                warehouse=_named(self.receipts, links["picking_type_id"]),
                description=row.pop("name"),
            )
            assert not row
            self._line(order, line.item, line.quantity, line.unit)
            lines.append(line)
        supplier, company = _named(self.vendors, links["partner_id"]), _named(self.companies, links["company_id"])
        return Draft(supplier, company, currency, lines)


def _named(ids, wanted):
    return {key: name for name, key in ids.items()}[int(wanted)]
