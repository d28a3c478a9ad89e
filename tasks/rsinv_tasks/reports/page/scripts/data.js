// The data that came inside the page. Items' details stay packed until one of them is opened.

const PAGE = JSON.parse(byId("page-data").textContent);

async function unpack(id) {
  const bytes = Uint8Array.from(atob(byId(id).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** From a list per column to an object per row. */
function records(columns, from = 0, to = Object.values(columns)[0].length) {
  const names = Object.keys(columns);
  return Array.from({ length: to - from }, (_, row) => Object.fromEntries(names.map((name) => [name, columns[name][from + row]])));
}

/** An item's rows of each table. */
async function detailsOf(item) {
  const pack = await unpack(`pack-${Math.floor(item.number / PAGE.pack_size)}`);
  const place = item.number % PAGE.pack_size;
  const own = ([name, { starts, columns }]) => [name, records(columns, starts[place], starts[place + 1])];
  return Object.fromEntries(Object.entries(pack).map(own));
}
