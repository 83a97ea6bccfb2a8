/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The page for a phone: the ward, a subject's findings and wall, and strips. What follows # in the
 * address says which, by ids alone. Text from the server only ever becomes text nodes. */

const REFRESH_MS = 5000;
const TIMEOUT_MS = 20000;
const STRIPS_A_PAGE = 10;

const byId = (id) => document.getElementById(id);
const dark = matchMedia('(prefers-color-scheme: dark)');

let token = sessionStorage.getItem('token');
/* Counts the changes of view, so that a late answer is not shown under another subject's name. */
let visit = 0;
let timer;
let shownAnswer;
let updatedAt;
/* The images in the view, by what they show. */
let pictures = new Map();

class Refusal extends Error {}

async function ask(route) {
  const response = await fetch(`v1/${route}`, {
    headers: { Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new Error('The server cannot be reached.');
  });

  if (response.status === 401)
    throw new Refusal('The server does not know this token.');
  if (response.status === 403)
    throw new Refusal('This token can only upload. Use a reviewer’s.');
  if (!response.ok) {
    const answer = await response.json().catch(() => ({}));

    throw new Error(answer.error ?? `The server answered ${response.status}.`);
  }
  return response;
}

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);

  element.append(...children.filter(Boolean));
  return element;
}

const line = (className, text) => text && make('p', { className }, text);
const words = (...lines) => make('div', { className: 'words' }, ...lines);
const linkTo = (place) => `#${new URLSearchParams(place)}`;

/* An image cannot send the token, so it is fetched, and shown from memory. */
function picture(className, route, description, revision, kept) {
  const key = `${route} ${revision} ${dark.matches}`;
  let image = pictures.get(key);

  if (image === undefined) {
    image = make('img', { className, alt: description });
    image.onload = () => URL.revokeObjectURL(image.src);
    ask(route + (dark.matches ? '&theme=dark' : ''))
      .then((response) => response.blob())
      .then((blob) => (image.src = URL.createObjectURL(blob)))
      .catch((error) => {
        image.alt = `${description}. No picture: ${error.message}`;
        pictures.delete(key);
        shownAnswer = undefined;
      });
  }
  kept.set(key, image);
  return image;
}

function strip(recording, from_s, to_s, description, revision, kept) {
  const range = new URLSearchParams({ from_s: from_s.toFixed(3), to_s: to_s.toFixed(3) });

  return picture('strip', `recordings/${recording}/strip.png?${range}`, description, revision, kept);
}

function summaryOf(subject) {
  const live = { growing: 'Live', stalled: 'No data is coming' }[subject.live];

  return [
    subject.findings ? line('alert', subject.findings) : line('', 'No alerts'),
    subject.live === 'stalled' && line('warning', live),
    line('dim', [subject.identifier, subject.species, subject.rate, subject.review,
                 subject.live === 'growing' && live].filter(Boolean).join(' · ')),
  ];
}

function noteOnMissing(answer) {
  return answer.not_shown > 0 &&
    line('warning', `Recordings still being read, or unreadable, and not shown: ${answer.not_shown}`);
}

function showWard(answer) {
  const cards = answer.subjects.map((subject) =>
    make('a', { className: subject.alert_waits ? 'card urgent' : 'card',
                href: linkTo({ subject: subject.subject_id }) },
         words(line('name', subject.subject), ...summaryOf(subject))));

  return ['Ward', noteOnMissing(answer), ...cards,
          cards.length === 0 && line('dim', 'No recording has been sent yet.')];
}

function buttons(...links) {
  return make('div', { className: 'buttons' }, ...links.filter(Boolean).map(([text, place, current]) =>
    make('a', { href: linkTo(place), ariaCurrent: current ? 'true' : null }, text)));
}

function showSubject(answer, place, kept) {
  const { subject, filter = 'all' } = place;
  const stripsAt = (item) => linkTo({ ...place, recording: item.recording_id, from_s: item.start_s });
  const episodes = answer.episodes.map((episode) =>
    make('a', { className: 'card', href: stripsAt({ ...episode, start_s: episode.strip_from_s }) },
         words(line('alert', episode.text), line('dim', `${episode.time} · ${episode.state}`)),
         strip(episode.recording_id, episode.strip_from_s, episode.strip_to_s, episode.text,
               episode.state, kept)));
  const tiles = answer.tiles.map((tile) =>
    make('a', { className: 'card', href: stripsAt(tile) },
         picture('tile', `recordings/${tile.recording_id}/tile.png?window=${tile.window}`, tile.text,
                 `${tile.end_s} ${tile.text}`, kept)));
  const more = answer.n_episodes - episodes.length;

  return [
    answer.subject, ...summaryOf(answer), noteOnMissing(answer),
    episodes.length > 0 && make('h2', {}, 'Findings'), ...episodes,
    more > 0 && line('dim', `And ${more} more, on the wall below.`),
    make('h2', {}, 'Wall, latest first'),
    buttons(['All', { subject }, filter === 'all'],
            ['To Review', { subject, filter: 'to_review' }, filter !== 'all']),
    ...tiles, tiles.length === 0 && line('dim', 'There are no such tiles.'),
    buttons(answer.page > 1 && ['Later', { ...place, page: answer.page - 1 }],
            answer.page < answer.pages && ['Earlier', { ...place, page: answer.page + 1 }]),
  ];
}

function showStrips(answer, place, kept) {
  const recording = answer.recordings.find((one) => String(one.id) === place.recording);

  if (recording === undefined)
    throw new Error('This subject has no such recording.');

  const { id, duration_s, strip_s } = recording;
  const from_s = Math.max(Number(place.from_s) || 0, 0);
  const page_s = STRIPS_A_PAGE * strip_s;
  const strips = [];

  for (let at_s = from_s; at_s < duration_s && strips.length < STRIPS_A_PAGE; at_s += strip_s)
    strips.push(make('div', { className: 'card' },
                     strip(id, at_s, at_s + strip_s, `The signal from ${at_s.toFixed(0)} s`,
                           Math.min(at_s + strip_s, duration_s), kept)));
  return [answer.subject, ...strips,
          buttons(from_s > 0 && ['Earlier', { ...place, from_s: Math.max(from_s - page_s, 0) }],
                  from_s + page_s < duration_s && ['Later', { ...place, from_s: from_s + page_s }])];
}

function say(trouble) {
  byId('trouble').textContent = trouble;
  byId('trouble').hidden = !trouble;
}

function viewOf(place) {
  const { subject, filter = 'all', page = 1 } = place;
  const route = `subjects/${Number(subject)}/wall?${new URLSearchParams({ filter, page })}`;

  if (subject === undefined)
    return { route: 'ward', show: showWard };
  if (place.recording === undefined)
    return { route, show: showSubject, back: '#' };
  return { route, show: showStrips, back: linkTo({ subject, filter, page }) };
}

async function refresh(place, view) {
  const own = visit;

  try {
    const answer = await (await ask(view.route)).text();

    if (own !== visit)
      return;
    if (answer !== shownAnswer) {
      const kept = new Map();
      const [title, ...parts] = view.show(JSON.parse(answer), place, kept);

      byId('title').textContent = title;
      byId('view').replaceChildren(...parts.filter(Boolean));
      pictures = kept;
      shownAnswer = answer;
    }
    updatedAt = new Date().toLocaleTimeString();
    byId('updated').textContent = `Updated ${updatedAt}`;
    say('');
  } catch (error) {
    if (own !== visit)
      return;
    if (error instanceof Refusal) {
      useToken(null, error.message);
      return;
    }
    /* An old ward must not pass for a quiet one. */
    say(updatedAt ? `${error.message} What you see is from ${updatedAt}.` : error.message);
  }
  timer = setTimeout(refresh, REFRESH_MS, place, view);
}

function navigate() {
  const place = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const view = viewOf(place);

  visit++;
  clearTimeout(timer);
  shownAnswer = updatedAt = undefined;
  pictures.clear();
  byId('view').replaceChildren();
  byId('title').textContent = 'Beatwall';
  byId('updated').textContent = '';
  byId('sign-in').hidden = token !== null;
  byId('sign-out').hidden = token === null || view.back !== undefined;
  byId('back').hidden = token === null || view.back === undefined;
  byId('back').href = view.back ?? '#';
  if (token !== null)
    refresh(place, view);
}

function useToken(given, trouble = '') {
  token = given;
  if (token === null)
    sessionStorage.removeItem('token');
  else
    sessionStorage.setItem('token', token);
  byId('token').value = '';
  say(trouble);
  navigate();
}

byId('sign-in').addEventListener('submit', (event) => {
  const given = byId('token').value.trim();

  event.preventDefault();
  if (/^[!-~]+$/.test(given))
    useToken(given);
  else
    say('That is no token. Paste it as it was given to you.');
});
byId('sign-out').addEventListener('click', () => useToken(null));
addEventListener('hashchange', navigate);
dark.addEventListener('change', navigate);
navigate();
