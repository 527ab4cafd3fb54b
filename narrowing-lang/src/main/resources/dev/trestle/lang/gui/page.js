// Keeps the page in step with the server. Text from the program goes in only as textContent or as an
// image, so none of it can become markup.

const byId = (id) => document.getElementById(id);
const CONTROLS = ['slider', 'field', 'checkBox', 'choice', 'button'];

let version = 0;
let latest = null;
let notice = '';
// Changes are sent one at a time, so that they arrive in order.
const outbox = [];
// The number of the last change that the server took. Until it is applied, controls keep their values.
let sent = 0;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

async function send(change, isSlider) {
  if (isSlider && outbox.length > 1 && outbox.at(-1).path === change.path) outbox.pop();
  outbox.push(change);
  byId('view').ariaBusy = 'true';
  if (outbox.length > 1) return;
  while (outbox.length > 0) {
    try {
      const reply = await fetch('change', { method: 'POST', body: new URLSearchParams(outbox[0]) });
      const text = await reply.text();
      notice = reply.ok ? '' : text;
      sent = reply.ok ? Number(text) : sent;
    } catch {
      notice = 'Trestle did not get that change.';
    }
    outbox.shift();
  }
  draw();
}

const isSettled = () => outbox.length === 0 && latest.applied >= sent;

// Returns a control's element, and a function that shows the value of the program in it.
function control(kind, [label, , ...details], path) {
  const change = (value) => send({ path, label, value }, kind === 'slider');
  if (kind === 'button') return [element('button', { textContent: label, onclick: () => change('') }), () => {}];
  const labelled = (...parts) => element('label', { className: kind }, element('span', { textContent: label }), ...parts);
  if (kind === 'slider') {
    const [, steps, low, step] = details;
    const input = element('input', { type: 'range', min: 0, max: steps, step: 1 });
    const shown = element('span', { className: 'value', ariaHidden: 'true' });
    const say = (text) => { shown.textContent = input.ariaValueText = text; };
    input.oninput = () => {
      say(String(Number((Number(low) + input.value * step).toPrecision(12))));
      change(input.value);
    };
    return [labelled(shown, input), ([, text, position]) => { input.value = position; say(text); }];
  }
  if (kind === 'choice') {
    const select = element('select', { onchange: () => change(select.selectedIndex) },
      ...details.map((name) => element('option', { textContent: name })));
    return [labelled(select), ([, position]) => { select.selectedIndex = Number(position); }];
  }
  if (kind === 'checkBox') {
    const box = element('input', { type: 'checkbox', onchange: () => change(box.checked) });
    return [labelled(box), ([, ticked]) => { box.checked = ticked === 'true'; }];
  }
  let isBeingTyped = false;
  const input = element('input', { type: 'text', oninput: () => { isBeingTyped = true; } });
  input.onchange = () => { isBeingTyped = false; change(input.value); };
  input.onblur = () => { isBeingTyped = false; };
  return [labelled(input), ([, text]) => { if (!isBeingTyped) input.value = text; }];
}

function table([header, ...rows]) {
  const numeric = header.map((_, i) => rows.every((row) => /^~?-?\p{Sc}?-?\d[\d.,/e-]* ?[%\p{Sc}]?$|^$/u.test(row[i] ?? '')));
  const line = (tag, cells) => element('tr', {},
    ...cells.map((text, i) => element(tag, { textContent: text, className: numeric[i] ? 'number' : '' })));
  const body = element('tbody');
  rows.forEach((row) => body.append(line('td', row)));
  // A wide table scrolls by itself, so that the page keeps the width of the screen.
  return element('div', { className: 'output scroll' }, element('table', {}, element('thead', {}, line('th', header)), body));
}

function output(kind, texts) {
  if (kind === 'table') return table(texts);
  if (kind === 'picture') {
    const [alt, svg] = texts[0];
    return element('img', { className: 'output', alt, src: `data:image/svg+xml,${encodeURIComponent(svg.toWellFormed())}` });
  }
  return element(kind === 'heading' ? 'h2' : 'p', { className: 'output', textContent: kind ? texts[0][0] : '…' });
}

// What a widget's element is made from. While that stays the same so does the element, and its focus.
function identity({ kind, texts }) {
  const fixed = CONTROLS.includes(kind) ? [texts[0][0], texts[0].slice(kind === 'slider' ? 3 : 2)] : texts;
  return JSON.stringify([kind, fixed]);
}

function patch(parent, position, widget, path, isStale) {
  const frame = parent.children[position] ?? parent.appendChild(element('div', {}, element('p'), element('div')));
  const { kind, texts, children, pending, problem, doubt, cause } = widget;
  if (frame.identity !== identity(widget)) {
    frame.identity = identity(widget);
    const isBox = kind === 'row' || kind === 'column';
    const [content, show] = CONTROLS.includes(kind) ? control(kind, texts[0], path)
      : [isBox ? element('div', { className: kind }) : output(kind, texts), null];
    const hadFocus = frame.contains(document.activeElement);
    frame.lastChild.replaceWith(content);
    frame.show = show;
    show?.(texts[0]);
    if (hadFocus) (content.querySelector('input, select, button') ?? content).focus();
  }
  frame.className = `widget ${pending ? 'pending' : ''} ${problem ? 'failed' : ''}`;
  Object.assign(frame.firstChild, { className: problem ? 'problem' : 'doubt', role: 'status' });
  frame.firstChild.textContent = pending && problem ? '…' : problem || doubt;
  if (problem && cause) frame.firstChild.append(element('span', { className: 'cause', textContent: cause }));
  const stale = isStale || pending || problem !== '';
  if (!stale && isSettled()) frame.show?.(texts[0]);
  if (kind === 'row' || kind === 'column') {
    [...frame.lastChild.children].slice(children.length).forEach((extra) => extra.remove());
    children.forEach((child, i) => patch(frame.lastChild, i, child, `${path}.${i}`, stale));
  }
}

function draw() {
  document.title = byId('title').textContent = latest.title;
  patch(byId('view'), 0, latest.root, '', false);
  byId('view').ariaBusy = String(latest.busy || !isSettled());
  byId('notice').textContent = notice || latest.notice;
}

function showStatus(text, progress) {
  if (byId('status').textContent !== text) byId('status').textContent = text;
  byId('progress').textContent = progress;
  byId('stop').hidden = progress === '';
}

byId('stop').onclick = () => fetch('stop', { method: 'POST' });

try {
  for (;;) {
    const page = await (await fetch(`view?after=${version}`)).json();
    // A reply without widgets means that nothing has changed for a while, so the search is a long one.
    if (page.busy && !page.root) showStatus('Solving', page.progress);
    if (!page.busy) showStatus('', '');
    version = page.version;
    latest = { ...latest, ...page };
    draw();
  }
} catch {
  showStatus('Trestle has stopped serving this page.', '');
  byId('view').inert = true;
}
