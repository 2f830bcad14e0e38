// The print view: one sheet for each crew and day. A large plan builds it only when it is asked for.
const SHEETS_BUILT_AT_ONCE = 300;

function crewSheet(trip) {
  const hasPlaces = trip.wells.some(well => plan.wells[well].place);
  const row = (tag, [order, name, place, ...rest]) => html('tr', {}, [order, name, ...hasPlaces ? [place] : [], ...rest].map(cell => html(tag, {}, cell)));
  const stops = trip.wells.map((index, order) => {
    const well = plan.wells[index], isDue = trip.day <= well.due && Object.keys(well.visitors)[0] === `${trip.day}`;
    return [order + 1, well.id, well.place ?? '', trip.arrivals[order], trip.departures[order], figure(trip.volumes[order]), '', isDue ? `Due by ${plan.days[well.due - 1] || `day ${well.due}`}` : ''];
  });
  return html('section', { class: 'sheet' },
    html('h2', {}, `${plan.names[trip.vehicle - 1]}: ${dayName(trip.day)}`),
    html('p', {}, `${trip.wells.length} ${trip.wells.length === 1 ? 'well' : 'wells'} and a volume of ${figure(trip.volume)}, in ${hours(trip.minutes)} of a shift of ${hours(trip.shift)} hours.`),
    html('div', { class: 'scroll' }, html('table', {},
      html('thead', {}, row('th', ['stop', 'well', 'latitude, longitude', 'arrive', 'leave', 'volume', 'collected', 'notes'])),
      html('tbody', {}, [['', 'depot', '', '', trip.leaves, '', '', ''], ...stops, ['', 'depot', '', trip.returns, '', '', '', '']].map(cells => row('td', cells))))));
}

function buildSheets() {
  if (byId('sheets').hasChildNodes()) return;
  for (const trip of plan.trips) if (trip.wells.length) byId('sheets').append(crewSheet(trip));
}

function showView() {
  const showsSheets = document.body.classList.toggle('sheets', location.hash === '#crews');
  byId('view').textContent = showsSheets ? 'Back to the plan' : 'Crew sheets';
  if (showsSheets) buildSheets();
  else showDay();
}

byId('view').onclick = () => { location.hash = location.hash === '#crews' ? '' : 'crews'; showView(); };
byId('print').onclick = () => window.print();
window.onhashchange = showView;
window.onbeforeprint = buildSheets;
if (plan.trips.length <= SHEETS_BUILT_AT_ONCE) buildSheets();
showView();
