-- Odoo 16 to 18: stock, open orders and the supplier's terms, per product and location, in the stock unit.
-- `product` and `place` are the same in demand.sql: change them in both.
WITH
-- Columns that only some versions have. Where a table lacks one, the LATERAL below finds the NULL here.
absent AS NOT MATERIALIZED (
    SELECT NULL::boolean AS is_storable,        -- 18
           NULL::jsonb AS standard_price,       -- 18
           NULL::integer AS location_final_id,  -- 18
           NULL::numeric AS discount            -- 17 and 18
),
-- Stocked products that can be bought. A missing or shared reference is told apart by the product's id.
product AS (
    SELECT variant.id, variant.product_tmpl_id, variant.costs,
           template.name, template.company_id, template.uom_id, template.uom_po_id,
           CASE WHEN trim(variant.default_code) <> ''
                 AND count(*) OVER (PARTITION BY lower(trim(variant.default_code))) = 1
                THEN trim(variant.default_code)
                ELSE trim(concat(trim(variant.default_code), ' #', variant.id)) END AS item
    FROM absent,
    LATERAL (SELECT *, coalesce(is_storable, type = 'product') AS stocked FROM product_template) AS template,
    LATERAL (SELECT *, standard_price AS costs FROM product_product) AS variant
    WHERE variant.product_tmpl_id = template.id
      AND template.stocked AND template.purchase_ok AND template.active AND variant.active
),
-- The locations that hold a company's stock, each with the name that it is planned under.
place AS (
    SELECT DISTINCT ON (spot.id) spot.id, coalesce(grouped.location, company.name) AS location,
           spot.company_id, warehouse.id AS warehouse_id, grouped.position
    FROM stock_location AS spot
    JOIN res_company AS company ON company.id = spot.company_id
    LEFT JOIN stock_warehouse AS warehouse ON '/' || spot.parent_path LIKE '%/' || warehouse.view_location_id || '/%'
    LEFT JOIN json_to_recordset(:locations::json) AS grouped (warehouse text, location text, position integer)
           ON grouped.warehouse = warehouse.code
    WHERE spot.usage IN ('internal', 'transit') AND spot.scrap_location IS NOT TRUE
      AND company.active AND company.name = coalesce(:company, company.name)
    ORDER BY spot.id, warehouse.view_location_id DESC
),
-- Each location's purchases go to the first warehouse of its group, or else of its company.
site AS (
    SELECT DISTINCT ON (place.location) place.location, place.company_id, company.parent_id, company.currency_id,
           warehouse.in_type_id, count(*) OVER () = count(*) OVER (PARTITION BY place.location) AS is_alone
    FROM place
    JOIN res_company AS company ON company.id = place.company_id
    LEFT JOIN stock_warehouse AS warehouse ON warehouse.id = place.warehouse_id AND warehouse.active
    ORDER BY place.location, warehouse.id IS NULL, place.position, warehouse.sequence, warehouse.id
),
-- Confirmed moves that are still to be made. In 18 a delivery in steps has only its next step, which names the end.
pending AS (
    SELECT move.*, source.usage AS source_usage, leaves.location AS leaves, enters.location AS enters,
           goal.usage IN ('customer', 'production') OR (goal.usage = 'transit' AND goal.company_id IS NULL) AS is_issue
    FROM absent,
    LATERAL (
        SELECT product_id, product_qty, date, state, purchase_line_id, location_id, location_dest_id,
               coalesce(location_final_id, location_dest_id) AS goal_id
        FROM stock_move WHERE state IN ('waiting', 'confirmed', 'partially_available', 'assigned')
    ) AS move
    JOIN stock_location AS source ON source.id = move.location_id
    JOIN stock_location AS goal ON goal.id = move.goal_id
    LEFT JOIN place AS leaves ON leaves.id = move.location_id
    LEFT JOIN place AS enters ON enters.id = move.location_dest_id
),
figure AS (
    SELECT quant.product_id, place.location, 'on hand' AS kind, quant.quantity
    FROM stock_quant AS quant JOIN place ON place.id = quant.location_id
    UNION ALL
    -- Receipts to come. The order line would not do: it stays short for ever after "No Backorder".
    SELECT product_id, enters, 'on order', product_qty FROM pending
    WHERE enters IS NOT NULL AND enters IS DISTINCT FROM leaves
      AND (source_usage IN ('supplier', 'production') OR purchase_line_id IS NOT NULL
           OR (source_usage = 'transit' AND state = 'assigned'))
    UNION ALL
    -- Requests for quotation have no move yet. One that ships straight to a customer ends in no place of ours.
    SELECT line.product_id, place.location, 'on order', line.product_uom_qty
    FROM purchase_order AS purchase
    JOIN purchase_order_line AS line ON line.order_id = purchase.id
    JOIN stock_picking_type AS receipt ON receipt.id = purchase.picking_type_id
    LEFT JOIN stock_warehouse AS warehouse ON warehouse.id = receipt.warehouse_id
    JOIN place ON place.id = coalesce(receipt.default_location_dest_id, warehouse.lot_stock_id)
    WHERE purchase.state IN ('draft', 'sent', 'to approve')
    UNION ALL
    SELECT product_id, leaves, 'owed', product_qty FROM pending
    WHERE leaves IS NOT NULL AND is_issue AND (date AT TIME ZONE 'UTC' AT TIME ZONE :timezone)::date <= :today
    UNION ALL
    SELECT rule.product_id, place.location, limits.kind, limits.quantity
    FROM stock_warehouse_orderpoint AS rule
    JOIN place ON place.id = rule.location_id,
    LATERAL (VALUES ('min', rule.product_min_qty), ('max', rule.product_max_qty)) AS limits (kind, quantity)
    WHERE rule.active AND rule.product_max_qty > 0
),
stock AS (
    SELECT product_id, location,
           sum(quantity) FILTER (WHERE kind = 'on hand') AS on_hand,
           sum(quantity) FILTER (WHERE kind = 'on order' AND quantity > 0) AS on_order,
           sum(quantity) FILTER (WHERE kind = 'owed' AND quantity > 0) AS backorders,
           sum(quantity) FILTER (WHERE kind = 'min' AND quantity >= 0) AS current_min,
           sum(quantity) FILTER (WHERE kind = 'max') AS current_max
    FROM figure GROUP BY 1, 2
),
past AS (
    SELECT move.product_id, place.location, min(move.date) AS first_move, bool_or(move.in_parts) AS in_parts
    FROM (
        SELECT product_id, location_id, location_dest_id, min(date) AS date,
               bool_or(product_qty <> round(product_qty)) AS in_parts
        FROM stock_move WHERE state = 'done' GROUP BY 1, 2, 3
    ) AS move
    CROSS JOIN LATERAL (VALUES (move.location_id), (move.location_dest_id)) AS touched (id)
    JOIN place ON place.id = touched.id
    GROUP BY 1, 2
),
-- 16 and 17 keep costs in ir_property. 18 has no such table, so the query is text that runs only where it exists.
old_cost AS (
    SELECT DISTINCT ON (1, 2) split_part(res_id, ',', 2)::integer AS product_id, company_id, value_float AS old_cost
    FROM xmltable('/table/row' PASSING (
        CASE WHEN to_regclass('ir_property') IS NOT NULL THEN query_to_xml(
            $$SELECT res_id, company_id, value_float FROM ir_property
              WHERE name = 'standard_price' AND res_id LIKE 'product.product,%'$$, false, false, ''
        ) END
    ) COLUMNS res_id text, company_id integer, value_float numeric)
),
-- Units of each currency per unit of the company's: the latest rate, and the company's own before a shared one.
exchange AS (
    SELECT DISTINCT ON (site.company_id, rate.currency_id) site.company_id, rate.currency_id, rate.rate
    FROM site
    JOIN res_currency_rate AS rate ON rate.company_id IS NULL OR rate.company_id IN (site.company_id, site.parent_id)
    WHERE rate.name <= :today AND rate.rate > 0
    ORDER BY site.company_id, rate.currency_id, rate.company_id, rate.name DESC
),
-- The vendor that Odoo lists first, and of its valid prices the one with the lowest minimum.
terms AS (
    SELECT DISTINCT ON (product.id, site.location) product.id AS product_id, site.location,
           offer.partner_id, vendor.name AS vendor, offer.delay, offer.min_qty, offer.net_price,
           offer.currency_id AS their_currency
    FROM absent,
    LATERAL (SELECT *, price * (1 - coalesce(discount, 0) / 100) AS net_price FROM product_supplierinfo) AS offer
    JOIN product ON product.product_tmpl_id = offer.product_tmpl_id
                AND product.id = coalesce(offer.product_id, product.id)
    JOIN site ON site.company_id = coalesce(offer.company_id, site.company_id)
    JOIN res_partner AS vendor ON vendor.id = offer.partner_id AND vendor.active
    WHERE :today BETWEEN coalesce(offer.date_start, :today) AND coalesce(offer.date_end, :today)
    WINDOW as_listed AS (
        PARTITION BY product.id, site.location ORDER BY offer.sequence, offer.min_qty DESC, offer.price, offer.id
    )
    ORDER BY product.id, site.location, offer.partner_id <> first_value(offer.partner_id) OVER as_listed,
             offer.min_qty, offer.net_price, offer.id
),
pack AS (
    SELECT DISTINCT ON (packaging.product_id, site.location) packaging.product_id, site.location, packaging.qty AS pack
    FROM product_packaging AS packaging
    JOIN site ON site.company_id = coalesce(packaging.company_id, site.company_id)
    WHERE packaging.purchase AND packaging.qty > 0
    ORDER BY packaging.product_id, site.location, packaging.qty
),
-- FULL joins only for speed: PostgreSQL cannot guess these sizes, and would compare every row with every other.
known AS MATERIALIZED (
    SELECT * FROM (
        SELECT product.id AS product_id, product.item, product.name, product.costs, product.uom_id, product.uom_po_id,
               site.location, site.company_id, site.currency_id AS our_currency, site.in_type_id, site.is_alone
        FROM product JOIN site ON product.company_id IS NULL OR product.company_id IN (site.company_id, site.parent_id)
    ) AS planned
    FULL JOIN old_cost USING (product_id, company_id)
    FULL JOIN stock USING (product_id, location)
    FULL JOIN past USING (product_id, location)
    FULL JOIN terms USING (product_id, location)
    FULL JOIN pack USING (product_id, location)
)
SELECT item, location,
       known.name ->> 'en_US' AS name,
       stock_unit.name ->> 'en_US' AS unit,
       (first_move AT TIME ZONE 'UTC' AT TIME ZONE :timezone)::date AS introduced,
       round(coalesce(on_hand, 0)::numeric, 6) AS on_hand,
       round(coalesce(on_order, 0)::numeric, 6) AS on_order,
       round(coalesce(backorders, 0)::numeric, 6) AS backorders,
       current_min, current_max,
       vendor AS supplier,
       CASE WHEN delay >= 0 THEN delay END AS lead_time_days,
       round(greatest(min_qty, 0) * per.size, 6) AS min_order_qty,
       -- A packaging, else whole purchase units, else the finest amount that Odoo keeps.
       coalesce(pack, nullif(per.size, 1),
                CASE WHEN in_parts OR stock_unit.rounding >= 1 THEN stock_unit.rounding END) AS pack_size,
       -- The vendor's price in the company's currency. Without a price or a rate, the product's cost.
       round(coalesce(per.price / CASE WHEN their_currency = our_currency THEN 1
                                       ELSE theirs.rate / coalesce(ours.rate, 1) END, per.cost), 6) AS unit_cost,
       CASE WHEN in_type_id IS NOT NULL THEN product_id END AS erp_item,  -- no warehouse, no order to import
       partner_id AS erp_supplier,
       known.company_id AS erp_company,
       in_type_id AS erp_warehouse,
       CASE WHEN ordered.as_bought THEN uom_po_id ELSE uom_id END AS erp_unit,
       CASE WHEN ordered.as_bought THEN per.size ELSE 1 END AS erp_unit_factor,
       currency.name AS erp_currency,
       round(coalesce(per.price, CASE WHEN their_currency = our_currency THEN per.cost END)
             * CASE WHEN ordered.as_bought THEN per.size ELSE 1 END, 6) AS erp_price
FROM known
JOIN uom_uom AS stock_unit ON stock_unit.id = uom_id
JOIN uom_uom AS purchase_unit ON purchase_unit.id = uom_po_id
LEFT JOIN res_currency AS currency ON currency.id = their_currency
LEFT JOIN exchange AS theirs ON theirs.company_id = known.company_id AND theirs.currency_id = their_currency
LEFT JOIN exchange AS ours ON ours.company_id = known.company_id AND ours.currency_id = our_currency
-- The size of a purchase unit, and the price and cost of a stock unit. A factor counts units per reference unit.
CROSS JOIN LATERAL (
    SELECT round(stock_unit.factor / purchase_unit.factor, 12) AS size,
           nullif(greatest(net_price, 0), 0) * purchase_unit.factor / stock_unit.factor AS price,
           nullif(greatest(coalesce((costs ->> known.company_id::text)::numeric, old_cost), 0), 0) AS cost
) AS per
-- Packs of ten are no round number of dozens, so they are ordered in the stock unit.
CROSS JOIN LATERAL (SELECT round(coalesce(pack, 0) / per.size, 6) % 1 = 0 AS as_bought) AS ordered
-- Of several locations, only those that have had to do with the product.
WHERE is_alone OR coalesce(on_hand, on_order, backorders, current_max) IS NOT NULL OR first_move IS NOT NULL
