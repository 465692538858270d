// The coordinator writes all markup, with users' text escaped. This script fetches it, and patches it into the page.
const SESSION = "bjc-session";
const EXPIRED = "Your sign-in has expired. Run 'bjc dashboard', and open the link that it prints.";
const SILENT = "The coordinator does not answer. It may have stopped, as 'bjc run' does when its sweep ends.";

const element = id => document.getElementById(id);
const choice = () => new URLSearchParams(location.hash.slice(1));
const trust = window.trustedTypes?.createPolicy("coordinator", { createHTML: markup => markup });
const granted = takeSession();
let pressed = null;

function takeSession() {
  const script = document.querySelector("script[data-session]");
  const session = script.dataset.session;
  script.remove();
  history.replaceState(null, "", location.pathname + location.hash);
  if (session) storage()?.setItem(SESSION, session);
  return session;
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
    headers: { Authorization: `Session ${storage()?.getItem(SESSION) ?? granted}` },
    credentials: "omit",
    signal: AbortSignal.timeout(path.endsWith("/overview") ? 10_000 : 90_000),
  });
}

function say(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
  element(id).hidden = !text;
}

// Changing only what differs keeps the focus, the scroll positions and a click that is half done.
function patch(old, fresh) {
  const isSelect = old.nodeName === "SELECT";
  if (old === pressed || old.isEqualNode(fresh) || (isSelect && old === document.activeElement)) return;
  const isSameElement =
    old instanceof HTMLElement && old.nodeName === fresh.nodeName && old.dataset.key === fresh.dataset.key;
  if (!isSameElement || isSelect) {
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
  if (element("trouble").textContent === EXPIRED) return;
  try {
    const response = await ask("/dashboard/overview", { sweep: choice().get("sweep") ?? "" });
    const markup = await response.text();
    if (!isLatest()) return;
    say("trouble", response.ok ? "" : response.status === 401 ? EXPIRED : SILENT);
    if (response.ok) showOverview(markup);
  } catch {
    if (isLatest()) say("trouble", SILENT);
  }
});

function showOverview(markup) {
  const before = element("chosen").dataset.sweep;
  show(markup);
  const sweep = element("chosen").dataset.sweep;
  if (sweep === before) return;

  // The default choice is pinned, so that the page stays with a sweep when it pauses or ends.
  if (sweep && sweep !== choice().get("sweep")) history.replaceState(null, "", `#${new URLSearchParams({ sweep })}`);
  document.title = `${sweep ? `${sweep} · ` : ""}BlackjackCluster`;
  show(`<div id="figures">${sweep ? "<section><p>Drawing…</p></section>" : ""}</div>`);
  refreshFigures();
}

const refreshFigures = poll(async isLatest => {
  const sweep = element("chosen").dataset.sweep;
  if (!sweep || sweep !== choice().get("sweep") || !element("trouble").hidden) return;
  try {
    const response = await ask("/dashboard/figures", [...choice(), ["have", element("figures").dataset.drawing ?? ""]]);
    const markup = await response.text();
    if (isLatest() && response.status === 200) show(markup);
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
    const response = await ask(`/api/sweep/${verb}`, { name: sweep }, "POST");
    if (!response.ok && response.status !== 401) {
      say("refused", `Could not ${verb} ${sweep}. ${(await response.json()).error}`);
    }
  } catch {
    say("refused", `Could not ${verb} ${sweep}: the coordinator did not answer.`);
  }
  pressed = null;
  refresh();
}

addEventListener("click", ({ target }) => {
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
