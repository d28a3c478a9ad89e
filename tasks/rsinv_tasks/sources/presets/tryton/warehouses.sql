-- Tryton 7.0: the companies and warehouses that the settings can name. Every company can use every warehouse.
SELECT party.name AS company, currency.code AS currency, COALESCE(NULLIF(w.code, ''), w.name) AS warehouse
FROM company_company company
JOIN party_party party ON party.id = company.party
JOIN currency_currency currency ON currency.id = company.currency
LEFT JOIN stock_location w ON w.type = 'warehouse'
