-- ERPNext 14 and 15: stock, open orders and the supplier's terms, per item and location, in the stock unit.
-- `product` and `place` are the same in demand.sql: change both.
WITH
-- Stocked items that can be bought.
product AS (
    SELECT * FROM tabItem
    WHERE is_stock_item AND is_purchase_item AND NOT disabled AND NOT has_variants
      AND (end_of_life IS NULL OR end_of_life > :today OR YEAR(end_of_life) = 0)
),
-- Each warehouse, with the name that it is planned under. Naming a group warehouse names all below it.
place AS (
    SELECT * FROM (
        SELECT warehouse.name AS warehouse, warehouse.company, grouped.position,
               COALESCE(grouped.location, warehouse.company) AS location,
               ROW_NUMBER() OVER (PARTITION BY warehouse.name ORDER BY grouped.location IS NULL, above.lft DESC) AS n
        FROM tabWarehouse AS warehouse
        JOIN tabWarehouse AS above ON warehouse.lft BETWEEN above.lft AND above.rgt
        LEFT JOIN JSON_TABLE(:locations, '$[*]' COLUMNS (
            warehouse VARCHAR(140) CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci PATH '$.warehouse',
            location VARCHAR(140) CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci PATH '$.location',
            position INT PATH '$.position'
        )) AS grouped ON grouped.warehouse = above.name
        WHERE warehouse.company = COALESCE(:company, warehouse.company)
    ) AS nearest WHERE n = 1
),
-- Submitted sales order lines that are due, and still to be delivered from our stock.
due_sale AS (
    SELECT line.name, line.item_code, line.warehouse, line.stock_qty, line.qty, line.qty - line.delivered_qty AS open_qty
    FROM `tabSales Order` AS sale
    JOIN `tabSales Order Item` AS line ON line.parent = sale.name
    WHERE sale.docstatus = 1 AND sale.status NOT IN ('On Hold', 'Closed') AND NOT line.delivered_by_supplier
      AND line.qty > line.delivered_qty AND COALESCE(line.delivery_date, sale.transaction_date) <= :today
),
figure (item_code, warehouse, kind, quantity, day) AS (
    -- The bin, since a sum of the ledger misses reconciliations.
    SELECT item_code, warehouse, 'on hand', actual_qty, CAST(NULL AS DATE) FROM tabBin
    UNION ALL
    -- Submitted purchase, subcontracting and work orders.
    SELECT item_code, warehouse, 'on order', ordered_qty + planned_qty, NULL FROM tabBin
    WHERE ordered_qty + planned_qty > 0
    UNION ALL
    -- Draft purchase orders, which the bin leaves out.
    SELECT item_code, warehouse, 'on order', stock_qty, NULL FROM `tabPurchase Order Item`
    WHERE docstatus = 0 AND NOT delivered_by_supplier
    UNION ALL
    -- Requests to buy that are on no order yet, not even a draft.
    SELECT line.item_code, line.warehouse, 'on order',
           GREATEST(line.stock_qty - line.ordered_qty - COALESCE(drafted.quantity, 0), 0), NULL
    FROM `tabMaterial Request` AS request
    JOIN `tabMaterial Request Item` AS line ON line.parent = request.name
    LEFT JOIN (
        SELECT material_request_item, SUM(stock_qty) AS quantity FROM `tabPurchase Order Item`
        WHERE docstatus = 0 GROUP BY 1
    ) AS drafted ON drafted.material_request_item = line.name
    WHERE request.material_request_type = 'Purchase' AND request.docstatus < 2 AND request.status <> 'Stopped'
      AND line.stock_qty > line.ordered_qty
    UNION ALL
    SELECT item_code, warehouse, 'owed', stock_qty * open_qty / qty, NULL FROM due_sale
    UNION ALL
    -- The contents of product bundles.
    SELECT packed.item_code, packed.warehouse, 'owed', packed.qty * due_sale.open_qty / due_sale.qty, NULL
    FROM due_sale
    JOIN `tabPacked Item` AS packed ON packed.parent_detail_docname = due_sale.name
    WHERE packed.parenttype = 'Sales Order' AND packed.item_code <> due_sale.item_code
    UNION ALL
    -- Materials of work orders that should have started. Those moved to work in progress are still on hand.
    SELECT part.item_code, COALESCE(NULLIF(part.source_warehouse, ''), job.wip_warehouse), 'owed',
           part.required_qty - part.consumed_qty, NULL
    FROM `tabWork Order` AS job
    JOIN `tabWork Order Item` AS part ON part.parent = job.name
    WHERE job.docstatus = 1 AND job.status NOT IN ('Stopped', 'Completed', 'Closed')
      AND DATE(job.planned_start_date) <= :today AND part.required_qty > part.consumed_qty
    UNION ALL
    SELECT line.item_code, line.warehouse, 'owed', line.stock_qty - line.ordered_qty, NULL
    FROM `tabMaterial Request` AS request
    JOIN `tabMaterial Request Item` AS line ON line.parent = request.name
    WHERE request.material_request_type = 'Material Issue' AND request.docstatus = 1 AND request.status <> 'Stopped'
      AND line.schedule_date <= :today AND line.stock_qty > line.ordered_qty
    UNION ALL
    -- The first movement, and whether any was for a part of a unit.
    SELECT item_code, warehouse, 'in parts', MAX(actual_qty <> ROUND(actual_qty)), MIN(posting_date)
    FROM `tabStock Ledger Entry` WHERE NOT is_cancelled GROUP BY 1, 2
    UNION ALL
    -- An item that has never moved belongs where its defaults say.
    SELECT parent, default_warehouse, 'listed', 0, NULL FROM `tabItem Default` WHERE parenttype = 'Item'
),
stock AS (
    SELECT figure.item_code, place.location, place.company, MIN(day) AS introduced,
           SUM(IF(kind = 'on hand', quantity, 0)) AS on_hand,
           SUM(IF(kind = 'on order', quantity, 0)) AS on_order,
           SUM(IF(kind = 'owed', quantity, 0)) AS backorders,
           SUM(IF(kind = 'in parts', quantity, 0)) > 0 AS in_parts
    FROM figure JOIN place ON place.warehouse = figure.warehouse
    GROUP BY 1, 2, 3
),
-- The default supplier of the item, else of its group, else the first in its list. Disabled ones are passed over.
terms AS (
    SELECT stock.*, product.name AS item, product.item_name, product.stock_uom, product.lead_time_days,
           product.min_order_qty, product.last_purchase_rate, product.valuation_rate, own.default_warehouse,
           supplier.name AS supplier, supplier.supplier_name, company.default_currency AS our_currency,
           COALESCE(NULLIF(supplier.default_currency, ''), company.default_currency) AS currency,
           COALESCE(NULLIF(supplier.default_price_list, ''), (
               SELECT value FROM tabSingles WHERE doctype = 'Buying Settings' AND field = 'buying_price_list' LIMIT 1
           )) AS price_list,
           COALESCE(bought.uom, product.stock_uom) AS purchase_unit,
           COALESCE(bought.conversion_factor, 1) AS size
    FROM stock
    JOIN product ON product.name = stock.item_code
    JOIN tabCompany AS company ON company.name = stock.company
    LEFT JOIN `tabItem Default` AS own
           ON own.parenttype = 'Item' AND own.parent = product.name AND own.company = stock.company
    LEFT JOIN `tabUOM Conversion Detail` AS bought
           ON bought.parent = product.name AND bought.uom = product.purchase_uom AND bought.conversion_factor > 0
    LEFT JOIN tabSupplier AS supplier ON supplier.name = COALESCE(
        (SELECT name FROM tabSupplier WHERE name = own.default_supplier AND NOT disabled),
        (SELECT usable.name FROM `tabItem Default` AS shared
         JOIN tabSupplier AS usable ON usable.name = shared.default_supplier AND NOT usable.disabled
         WHERE shared.parenttype = 'Item Group' AND shared.parent = product.item_group
           AND shared.company = stock.company LIMIT 1),
        (SELECT usable.name FROM `tabItem Supplier` AS listed
         JOIN tabSupplier AS usable ON usable.name = listed.supplier AND NOT usable.disabled
         WHERE listed.parent = product.name ORDER BY listed.idx LIMIT 1))
),
-- Per stock unit: the price in the supplier's currency, and the cost in ours.
priced AS (
    SELECT terms.*,
           (SELECT offer.price_list_rate / IF(offer.uom = terms.purchase_unit, terms.size, 1)
            FROM `tabItem Price` AS offer
            WHERE offer.item_code = terms.item AND offer.buying AND offer.price_list_rate > 0
              AND offer.currency = terms.currency AND COALESCE(offer.batch_no, '') = ''
              AND COALESCE(offer.uom, '') IN (terms.purchase_unit, terms.stock_uom, '')
              AND IF(offer.supplier <> '', offer.supplier = terms.supplier, offer.price_list = terms.price_list)
              AND :today BETWEEN COALESCE(offer.valid_from, :today) AND COALESCE(offer.valid_upto, :today)
            ORDER BY offer.supplier <=> terms.supplier DESC, offer.price_list <=> terms.price_list DESC,
                     offer.uom <=> terms.purchase_unit DESC, offer.valid_from DESC, offer.name
            LIMIT 1) AS price,
           COALESCE(NULLIF(GREATEST(terms.last_purchase_rate, 0), 0),
                    (SELECT SUM(bin.stock_value) / SUM(bin.actual_qty) FROM tabBin AS bin
                     JOIN tabWarehouse AS warehouse ON warehouse.name = bin.warehouse
                     WHERE bin.item_code = terms.item AND warehouse.company = terms.company
                       AND bin.actual_qty > 0 AND bin.stock_value > 0),
                    NULLIF(GREATEST(terms.valuation_rate, 0), 0)) AS cost,
           IF(terms.currency = terms.our_currency, 1, (
               SELECT exchange_rate FROM `tabCurrency Exchange`
               WHERE from_currency = terms.currency AND to_currency = terms.our_currency
                 AND for_buying AND date <= :today AND exchange_rate > 0
               ORDER BY date DESC LIMIT 1)) AS exchange_rate
    FROM terms
)
SELECT item, location, item_name AS name, stock_uom AS unit, introduced, on_hand, on_order,
       ROUND(backorders, 6) AS backorders,
       supplier_name AS supplier,
       NULLIF(GREATEST(lead_time_days, 0), 0) AS lead_time_days,  -- 0 is what an empty field holds
       min_order_qty,
       -- Whole purchase units, else the finest amount that ERPNext keeps.
       CASE WHEN size <> 1 THEN size
            WHEN EXISTS (SELECT 1 FROM tabUOM WHERE name IN (stock_uom, purchase_unit) AND must_be_whole_number) THEN 1
            WHEN in_parts THEN POW(10, -COALESCE((
                SELECT NULLIF(value, '') FROM tabSingles
                WHERE doctype = 'System Settings' AND field = 'float_precision' LIMIT 1), 3))
       END AS pack_size,
       ROUND(COALESCE(price * exchange_rate, cost), 6) AS unit_cost,
       item AS erp_item, priced.supplier AS erp_supplier, company AS erp_company,
       -- The first of a group; else the item's default warehouse, else the site's, else the first.
       (SELECT place.warehouse FROM place JOIN tabWarehouse AS warehouse ON warehouse.name = place.warehouse
        WHERE place.location = priced.location AND NOT warehouse.is_group AND NOT warehouse.disabled
        ORDER BY place.position, place.warehouse <=> priced.default_warehouse DESC,
                 place.warehouse <=> (SELECT value FROM tabSingles
                                      WHERE doctype = 'Stock Settings' AND field = 'default_warehouse' LIMIT 1) DESC,
                 warehouse.warehouse_type <=> 'Transit', warehouse.lft
        LIMIT 1) AS erp_warehouse,
       purchase_unit AS erp_unit, size AS erp_unit_factor, currency AS erp_currency,
       ROUND(COALESCE(price, cost / exchange_rate) * size, 6) AS erp_price
FROM priced
