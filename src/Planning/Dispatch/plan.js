'use strict';
// Draws the plan page from the data in it. Users' text only ever enters the page as text nodes.
const byId = id => document.getElementById(id);
const plan = JSON.parse(byId('data').textContent);
const PAGE_ROWS = 100;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const colourOf = vehicle => plan.colours[(vehicle - 1) % plan.colours.length];
const inkOn = vehicle => ['#E69F00', '#56B4E9', '#CC79A7'].includes(colourOf(vehicle)) ? '#000' : '#fff';
const figure = value => value.toLocaleString('en', { maximumSignificantDigits: 6 });
const tripsOn = day => plan.trips.slice((day - 1) * plan.vehicles, day * plan.vehicles);
const dayName = day => `Day ${day}${plan.days[day - 1] && ', ' + plan.days[day - 1]}`;

const isDayOff = day => tripsOn(day).every(trip => !trip.shift);
const hours = minutes => `${Math.floor(Math.round(minutes) / 60)}:${String(Math.round(minutes) % 60).padStart(2, '0')}`;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => fill(document.createElementNS(byId('map').namespaceURI, tag), attributes, children);

// Long tables grow on request, so that the page opens quickly at any size.
function showTable(place, headers, items, cellsOf) {
  const cellOf = (tag, content) => content instanceof HTMLTableCellElement ? content : html(tag, {}, content);
  const body = html('tbody', {}), more = html('button', { class: 'more' });
  more.onclick = () => {
    const shown = body.rows.length;
    for (const item of items.slice(shown, shown + Math.max(PAGE_ROWS, 3 * shown))) body.append(html('tr', {}, cellsOf(item).map(cell => cellOf('td', cell))));
    more.textContent = `Show more (${items.length - body.rows.length} left)`;
    more.hidden = body.rows.length === items.length;
  };
  more.onclick();
  byId(place).replaceChildren(...items.length ? [html('table', {}, html('thead', {}, html('tr', {}, headers.map(header => cellOf('th', header)))), body), more] : []);
}

const map = {
  centre: [0, 0],
  scale: 1, // Pixels for a unit of distance.
  trips: [],

  fit(points) {
    const { width, height } = byId('map').getBoundingClientRect();
    const range = axis => points.reduce(([low, high], at) => at ? [Math.min(low, at[axis]), Math.max(high, at[axis])] : [low, high], [Infinity, -Infinity]);
    const [[left, right], [bottom, top]] = [range(0), range(1)];
    if (left > right) return this.draw();
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    this.scale = Math.min((width - 70) / (right - left), (height - 100) / (top - bottom));
    if (!(this.scale > 0 && this.scale < Infinity)) this.scale = 100;
    this.draw();
  },

  fitRoutes() { this.fit([plan.depot, plan.end, ...this.trips.flatMap(trip => trip.wells.map(well => plan.wells[well].at))]); },

  zoom(factor) { this.scale *= factor; this.draw(); },

  draw() {
    const { width, height } = byId('map').getBoundingClientRect();
    const pixel = at => [width / 2 + (at[0] - this.centre[0]) * this.scale, height / 2 - (at[1] - this.centre[1]) * this.scale];
    const dots = plan.wells.filter(well => well.at).map(well => pixel(well.at)).filter(([x, y]) => x > 0 && x < width && y > 0 && y < height);
    const placed = [];
    byId('map').setAttribute('viewBox', `0 0 ${width} ${height}`); // A printed page is of another width.
    byId('map').replaceChildren(svg('g', {},
      svg('path', { d: dots.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join(''), stroke: '#aab1bb', 'stroke-width': 5, 'stroke-linecap': 'round' }),
      this.trips.filter(trip => trip.wells.length).map(trip => svg('polyline', {
        class: 'route', points: [plan.depot, ...trip.wells.map(well => plan.wells[well].at), plan.end].filter(Boolean).map(pixel).join(' '),
        fill: 'none', stroke: colourOf(trip.vehicle), 'stroke-width': 2, 'stroke-linejoin': 'round', opacity: 0.85,
      })),
      [plan.depot, plan.end].filter(Boolean).map(pixel).map(([x, y]) => svg('rect', { x: x - 7, y: y - 7, width: 14, height: 14, stroke: '#fff' }, svg('title', {}, 'depot'))),
      this.trips.length > 12 ? [] : this.trips.flatMap(trip => stopLabels(trip, pixel, placed)),
      scaleBar(this.scale, height)));
  },
};

// A run of stops that fall on one spot, such as a pad, gets one label. A label steps aside from those already placed.
function stopLabels(trip, pixel, placed) {
  const runs = [];
  trip.wells.forEach((index, order) => {
    const well = plan.wells[index], run = runs.at(-1);
    if (!well.at) return;
    const [x, y] = pixel(well.at);
    if (run && Math.hypot(x - run.x, y - run.y) < 22) run.stops.push([order + 1, well.id]);
    else runs.push({ x, y, stops: [[order + 1, well.id]] });
  });
  return runs.map(({ x, y, stops }) => {
    const text = stops.length > 1 ? `${stops[0][0]}–${stops.at(-1)[0]}` : `${stops[0][0]}`, half = 5 + 3.5 * text.length;
    const isFree = ([a, b]) => placed.every(other => Math.abs(other.x - a) > other.half + half || Math.abs(other.y - b) > 17);
    const [a, b] = [[0, 0], [0, -19], [0, 19], [half + 18, 0], [-half - 18, 0], [0, -38], [0, 38]].map(([dx, dy]) => [x + dx, y + dy]).find(isFree) ?? [x, y];
    placed.push({ x: a, y: b, half });
    return svg('g', { class: 'stop', fill: colourOf(trip.vehicle) },
      svg('title', {}, stops.map(([order, id]) => `${order}. ${id}`).join('\n')),
      svg('line', { x1: x, y1: y, x2: a, y2: b, stroke: '#555' }),
      svg('rect', { x: a - half, y: b - 8.5, width: 2 * half, height: 17, rx: 8.5, stroke: '#fff' }),
      svg('text', { x: a, y: b, fill: inkOn(trip.vehicle) }, text));
  });
}

function scaleBar(scale, height) {
  const decade = 10 ** Math.floor(Math.log10(130 / scale)), length = decade * [5, 2, 1].find(step => step * decade * scale <= 130.001);
  return svg('g', {},
    svg('path', { d: `M12 ${height - 18}v5h${length * scale}v-5`, fill: 'none', stroke: '#333' }),
    svg('text', { x: 12 + length * scale / 2, y: height - 24 }, `${figure(length)} ${plan.unit}`));
}

function showDay() {
  const day = Number(byId('day').value);
  map.trips = day ? tripsOn(day) : plan.trips;
  byId('trips').replaceChildren(html('div', {}, !day ? html('p', { class: 'note' }, 'Choose a day to see its stops.') : map.trips.flatMap(trip => [
    html('h3', { style: `border-color:${colourOf(trip.vehicle)}` },
      `${plan.names[trip.vehicle - 1]}: ${trip.wells.length ? `${Math.round(trip.minutes)} min` : trip.shift ? 'idle' : 'off'}`),
    html('p', { class: 'note' }, trip.wells.length ? `Volume ${figure(trip.volume)}. Arrivals:` : ''),
    html('ol', {}, trip.wells.map((well, order) => html('li', {}, html('span', {}, trip.arrivals[order]), plan.wells[well].id))),
  ])));
  if (!byId('frame').hidden && byId('map').getBoundingClientRect().width) map.fitRoutes();
}

function showWells() {
  const wanted = byId('find').value.toLowerCase(), wells = plan.wells.filter(well => well.id.toLowerCase().includes(wanted));
  const mark = vehicle => vehicle ? html('span', { class: 'mark', style: `background:${colourOf(vehicle)};color:${inkOn(vehicle)}` }, vehicle) : '';
  const dayCell = (tag, day, kinds, ...content) => {
    const all = [...isDayOff(day) ? ['off'] : [], ...kinds];
    return html(tag, all.length ? { class: all.join(' '), title: all.join(', ') } : {}, ...content);
  };
  const heading = (date, day) => dayCell('th', day + 1, [], ...date ? [date.slice(0, 3), html('br', {}), `${Number(date.slice(-2))} ${MONTHS[date.slice(-5, -3) - 1]}`] : [day + 1]);
  const ofWell = well => [well.id, figure(well.volume), ...plan.days.map((_, index) => {
    const day = index + 1, isClosed = well.closed?.includes(day);
    return dayCell('td', day, [...isClosed ? ['closed'] : [], ...well.due === day ? ['due'] : []], isClosed ? '×' : mark(well.visitors[day]));
  })];
  const ofVehicle = vehicle => [html('td', { class: 'crew' }, mark(vehicle), ' ', plan.names[vehicle - 1]), '', ...plan.days.map((_, day) => {
    const { shift } = tripsOn(day + 1)[vehicle - 1];
    return dayCell('td', day + 1, shift || isDayOff(day + 1) ? [] : ['off'], html('small', {}, shift ? hours(shift) : 'off'));
  })];
  const vehicles = hasCalendar && !wanted ? plan.names.map((_, vehicle) => vehicle + 1) : [];
  showTable('calendar', ['well', 'volume', ...plan.days.map(heading)], [...vehicles, ...wells.filter(well => !well.leftOut || well.closed?.length)],
    item => item.id === undefined ? ofVehicle(item) : ofWell(item));
  showTable('left-out', ['well', 'volume', 'reason'], wells.filter(well => well.leftOut).sort((a, b) => b.volume - a.volume),
    well => [well.id, figure(well.volume), well.leftOut]);
}

function showShifts() {
  const part = (trip, minutes, opacity) => html('span', { style: `width:${100 * minutes / trip.shift}%;background:${colourOf(trip.vehicle)};opacity:${opacity}` });
  const bar = trip => html('span', { class: 'bar', style: `width:${9 * trip.shift / plan.shift}rem` }, part(trip, trip.service, 1), part(trip, trip.minutes - trip.service, 0.35));
  const use = trip => trip.shift ? html('span', {}, bar(trip), `${Math.round(100 * trip.minutes / trip.shift)} %`) : html('td', { class: 'off' }, 'off');
  showTable('shifts', ['day', ...plan.names], plan.days.map((_, day) => day + 1), day => [dayName(day), ...tripsOn(day).map(use)]);
}

const hasCalendar = plan.trips.some(trip => trip.shift !== plan.shift) || plan.names[0] !== 'Vehicle 1';
if (hasCalendar) byId('legend').append(' The first rows give the hours of each vehicle, and days off are hatched.');
if (plan.wells.some(well => well.closed?.length)) byId('legend').append(' × is a day on which the well is closed.');
if (plan.wells.some(well => well.due)) byId('legend').append(' A frame marks the day by which a well is due.');
if (plan.wells.some(well => well.fills)) byId('legend').append(' The volume of a well that fills gradually is the most that it holds.');
for (const well of plan.wells) well.visitors = {};
for (const trip of plan.trips) for (const well of trip.wells) plan.wells[well].visitors[trip.day] = trip.vehicle;
byId('frame').hidden = !plan.wells.some(well => well.at);
byId('day').append(...plan.days.map((_, day) => html('option', { value: day + 1 }, dayName(day + 1))), html('option', { value: 0 }, 'All days'));
byId('day').value = plan.trips.find(trip => trip.wells.length)?.day ?? 1;
byId('day').onchange = showDay;
for (const [id, step] of [['previous', plan.days.length], ['next', 1]]) {
  byId(id).onclick = () => { byId('day').selectedIndex = (byId('day').selectedIndex + step) % (plan.days.length + 1); showDay(); };
}
byId('in').onclick = () => map.zoom(1.6);
byId('out').onclick = () => map.zoom(1 / 1.6);
byId('fit').onclick = () => map.fitRoutes();
byId('all').onclick = () => map.fit([plan.depot, ...plan.wells.map(well => well.at)]);
byId('map').onwheel = event => { if (event.ctrlKey) { event.preventDefault(); map.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2); } };
byId('map').onpointerdown = event => byId('map').setPointerCapture(event.pointerId);
byId('map').onpointermove = event => {
  if (!event.buttons) return;
  map.centre = [map.centre[0] - event.movementX / map.scale, map.centre[1] + event.movementY / map.scale];
  map.draw();
};
byId('find').oninput = showWells;
window.onresize = () => byId('map').getBoundingClientRect().width && map.draw();
showDay();
showWells();
showShifts();
