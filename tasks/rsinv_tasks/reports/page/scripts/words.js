// Texts and numbers in the reader's language, written as the rest of the page writes them. An unknown number is a dash.

/** The values are text already, so a placeholder's format is passed over. */
const say = (name, values = {}) => PAGE.texts[name].replace(/\{(\w+)[^}]*\}/g, (_, key) => values[key]);
const term = (code) => PAGE.terms[code.replace(" ", "_")] ?? code;

function numberFormat(options) {
  const { format } = new Intl.NumberFormat(PAGE.locale, { useGrouping: "always", ...options });
  return (value) => (value === null ? "—" : format(value + 0)); // −0 + 0 is 0
}

const decimals = (count) => numberFormat({ minimumFractionDigits: count, maximumFractionDigits: count });
const whole = decimals(0), oneDecimal = decimals(1), cents = decimals(PAGE.money[1]);
const [twoDigits, threeDigits] = [2, 3].map((maximumSignificantDigits) => numberFormat({ maximumSignificantDigits }));
const hundredths = numberFormat({ maximumFractionDigits: 2 });
const quantity = (value) => (Math.abs(value) < 1 ? threeDigits : hundredths)(value);
const estimate = (value) => (value >= 10 ? whole : twoDigits)(value);

const percentages = [1, 3].map((maximumFractionDigits) => numberFormat({ style: "percent", maximumFractionDigits }));
const percent = (value) => percentages[Number(value > 0.999 && value < 1)](value);

const money = (value, digits = cents) => (value === null ? "—" : PAGE.money[0] + digits(value) + PAGE.money[2]);
const amount = (value) => money(value, value > 0 && value < 100 ? cents : whole);
const tickFormat = (largest) => numberFormat({ maximumSignificantDigits: 6, notation: largest >= 1e6 ? "compact" : "standard" });

const ownUnit = (item) => item.unit || PAGE.default_unit;
const unitOf = (item) => ownUnit(item) || say("units");
const inUnits = (value, item) => `${quantity(value)} ${ownUnit(item)}`.trim();
const labelOf = (item) => (item.location ? say("item_at", item) : item.item);
