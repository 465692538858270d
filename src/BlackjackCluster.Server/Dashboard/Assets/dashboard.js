// The coordinator writes all markup, with users' text escaped. This script fetches it, and patches it into the page.
// Its addresses are relative to the page, so that it also works under a proxy's path, where it shares its origin.
const SESSION = `bjc-session ${location.pathname}`;
const SIGN_IN = "Run 'bjc dashboard', and open the link that it prints.";
const EXPIRED = `Your sign-in has expired. ${SIGN_IN}`;
const RESTARTED = `The coordinator has restarted, which ends every sign-in. ${SIGN_IN}`;
const SILENT = "The coordinator does not answer. It may have stopped, as 'bjc run' does when its sweep ends.";

const element = id => document.getElementById(id);
const choice = () => new URLSearchParams(location.hash.slice(1));
const trust = window.trustedTypes?.createPolicy("coordinator", { createHTML: markup => markup });
const session = () => storage()?.getItem(SESSION) ?? granted;
const granted = takeSession();
let pressed = null;

function takeSession() {
  const script = document.querySelector("script[data-session]");
  const given = script.dataset.session;
  script.remove();
  history.replaceState(null, "", location.pathname + location.hash);
  if (given) storage()?.setItem(SESSION, given);
  return given;
}

// Where storage is blocked, the sign-in lasts until the page is reloaded.
function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

function ask(path, query, method = "GET") {
  return fetch(`${path}?${new URLSearchParams(query)}`, {
    method,
    headers: { Authorization: `Session ${session()}` },
    signal: AbortSignal.timeout(path.endsWith("/overview") ? 10_000 : 90_000),
  });
}

// A session starts with its time of expiry. One that is refused before then was signed by an earlier process.
function troubleOf(response) {
  if (response.status !== 401) return response.ok ? "" : SILENT;
  return parseInt(session()) * 1000 > Date.parse(response.headers.get("Date")) + 1000 ? RESTARTED : EXPIRED;
}

function say(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
  element(id).hidden = !text;
}

// Changing only what differs keeps the focus, the scroll positions and a click that is half done.
function patch(old, fresh) {
  if (old === pressed || old.isEqualNode(fresh)) return;
  const isSameElement =
    old instanceof HTMLElement && old.nodeName === fresh.nodeName && old.dataset.key === fresh.dataset.key;
  if (!isSameElement) {
    old.replaceWith(fresh);
    return;
  }
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const had = [...old.childNodes];
  const wanted = [...fresh.childNodes];
  wanted.forEach((child, place) => (had[place] ? patch(had[place], child) : old.append(child)));
  had.slice(wanted.length).forEach(child => child.remove());
}

function show(markup) {
  const parts = document.createElement("template");
  parts.innerHTML = trust?.createHTML(markup) ?? markup;
  for (const part of [...parts.content.children]) patch(element(part.id), part);
}

// Once a list has been used, its markup no longer decides what it shows.
function showChoice() {
  for (const list of document.querySelectorAll("select")) list.value = choice().get(list.name) ?? "";
}

// Runs a step each second while the page is seen.
// Calling what it returns starts the step afresh, and outdates one under way.
function poll(step) {
  let timer, latest = 0;
  return async function again() {
    const turn = ++latest;
    clearTimeout(timer);
    if (!document.hidden) await step(() => turn === latest);
    if (turn === latest) timer = setTimeout(again, 1000);
  };
}

const refreshOverview = poll(async isLatest => {
  if (element("trouble").textContent.endsWith(SIGN_IN)) return;
  try {
    const response = await ask("dashboard/overview", { sweep: choice().get("sweep") ?? "" });
    const markup = await response.text();
    if (!isLatest()) return;
    say("trouble", troubleOf(response));
    if (response.ok) showOverview(markup);
  } catch {
    if (isLatest()) say("trouble", SILENT);
  }
});

function showOverview(markup) {
  const before = element("chosen").dataset.sweep;
  show(markup);
  const sweep = element("chosen").dataset.sweep;

  // The default choice is pinned, so that the page stays with a sweep when it pauses or ends.
  if (sweep && !choice().get("sweep")) history.replaceState(null, "", `#${new URLSearchParams({ sweep })}`);
  if (sweep === before) return;
  document.title = `${sweep ? `${sweep} · ` : ""}BlackjackCluster`;
  show(`<div id="figures">${sweep ? "<section><p>Drawing…</p></section>" : ""}</div>`);
  refreshFigures();
}

const refreshFigures = poll(async isLatest => {
  const sweep = element("chosen").dataset.sweep;
  if (!sweep || sweep !== choice().get("sweep") || !element("trouble").hidden) return;
  try {
    const response = await ask("dashboard/figures", [...choice(), ["have", element("figures").dataset.drawing ?? ""]]);
    const markup = await response.text();
    if (!isLatest()) return;
    if (response.status === 200) show(markup);
    showChoice();
  } catch {
    // The overview tells of a coordinator that is gone.
  }
});

function refresh() {
  refreshOverview();
  refreshFigures();
}

async function steer(button) {
  const { verb, sweep } = button.dataset;
  pressed = button;
  button.setAttribute("aria-busy", "true");
  say("refused", "");
  try {
    const response = await ask(`api/sweep/${verb}`, { name: sweep }, "POST");
    if (!response.ok && response.status !== 401) {
      say("refused", `Could not ${verb} ${sweep}. ${(await response.json()).error}`);
    }
  } catch {
    say("refused", `Could not ${verb} ${sweep}: the coordinator did not answer.`);
  }
  pressed = null;
  refresh();
}

addEventListener("click", ({ target, detail: clicks }) => {
  // By the second click of a double-click, Pause may have become Resume.
  if (clicks > 1) return;
  if (target.matches("button[data-verb]") && !pressed) steer(target);
  else say("refused", "");
});

addEventListener("change", ({ target }) => {
  const next = choice();
  if (target.value) next.set(target.name, target.value);
  else next.delete(target.name);
  location.hash = next;
});

// Signing in from another tab signs this one in too.
addEventListener("storage", () => say("trouble", ""));
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
refresh();
