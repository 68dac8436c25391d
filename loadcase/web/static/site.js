// Comforts only: every page also works without this script.
"use strict";

const PAUSE = 250; // ms without typing before the server is asked

function showReadings(form) {
  let timer;
  let latest = 0;

  async function ask(number) {
    const body = new URLSearchParams(new FormData(form));
    const readings = await fetch(form.dataset.read, { method: "POST", body })
      .then((reply) => (reply.ok ? reply.json() : null))
      .catch(() => null);
    if (number !== latest) return;
    for (const line of form.querySelectorAll(".reading")) {
      // Without a reply, no reading is better than that of an earlier text.
      const { text = "", html, problem = false } = readings?.[line.id.slice("read-".length)] ?? {};
      if (html && line.innerHTML !== html) line.innerHTML = html; // the server has escaped what was typed
      if (!html && line.textContent !== text) line.textContent = text;
      line.classList.toggle("problem", problem);
    }
  }

  form.addEventListener("input", (event) => {
    event.target.closest(".box")?.classList.add("edited");
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE, ++latest);
  });
}

// The chosen reading goes into its box, and so into the draft. Typing there ends the question.
function offerMeanings(group) {
  const box = group.form.elements.namedItem(group.dataset.box);
  if (!box) return; // the receipt asks about stored answers
  group.addEventListener("input", (event) => {
    event.stopPropagation();
    box.value = event.target.value;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
  box.addEventListener("input", () => box.value === group.querySelector(":checked")?.value || group.remove());
}

function moveOnWithEnter(form) {
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
    event.preventDefault();
    const stops = [...form.querySelectorAll("input[type=text], fieldset, button.primary")];
    const next = stops[stops.indexOf(event.target.closest("fieldset") ?? event.target) + 1];
    if (next.matches("button") && form.dataset.enterMovesOn === "and-saves") return form.requestSubmit();
    (next.querySelector("input:checked") ?? next.querySelector("input") ?? next).focus();
    next.select?.();
  });
}

function warnBeforeLeaving(form) {
  let unsent = form.dataset.warn === "now";
  form.addEventListener("input", () => (unsent = true));
  form.addEventListener("submit", () => (unsent = false));
  addEventListener("beforeunload", (event) => unsent && event.preventDefault());
}

// Typing is kept for as long as the tab lives, through a reload, Back, a lost session or a failed request.
const drafts = {
  read(key) {
    try {
      return JSON.parse(sessionStorage.getItem(`draft ${key}`)) ?? {};
    } catch {
      return {}; // the browser may deny all storage
    }
  },
  write(key, values) {
    try {
      if (Object.keys(values).length) sessionStorage.setItem(`draft ${key}`, JSON.stringify(values));
      else sessionStorage.removeItem(`draft ${key}`);
    } catch {}
  },
};

function keepDraft(form) {
  const key = form.dataset.draft;
  const stateOf = (field) => (field.type === "checkbox" ? "checked" : "value");
  const sent = (field) =>
    field instanceof RadioNodeList
      ? ([...field].find((each) => each.defaultChecked)?.value ?? "")
      : field instanceof HTMLSelectElement
        ? (field.querySelector("[selected]") ?? field.options[0]).value
        : field[field.type === "checkbox" ? "defaultChecked" : "defaultValue"];
  const unsent = Object.entries(drafts.read(key)).filter(([name, value]) => {
    const field = form.elements.namedItem(name);
    return field && !field.readOnly && sent(field) !== value;
  });
  // A page that came back with a question has not stored its answers, so their draft stays.
  if (form.dataset.warn !== "now") drafts.write(key, Object.fromEntries(unsent));
  form.addEventListener("input", ({ target }) => {
    if (target.name) drafts.write(key, { ...drafts.read(key), [target.name]: target[stateOf(target)] });
  });
  for (const [name, value] of unsent) {
    const field = form.elements.namedItem(name);
    field[stateOf(field)] = value;
    const input = field instanceof RadioNodeList ? [...field].find((each) => each.checked) : field;
    input?.dispatchEvent(new Event("input", { bubbles: true }));
  }
  if (unsent.length) form.querySelector(".draft")?.removeAttribute("hidden");
}

// Browsers skip autofocus when the address names a place on the page, and focus that place instead.
function passFocusOn(place) {
  const pass = () => document.querySelector("[autofocus]")?.focus({ preventScroll: true });
  place.addEventListener("focus", pass);
  pass();
}

function offerPrinting(button) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

document.querySelectorAll(".meanings").forEach(offerMeanings);
document.querySelectorAll("form[data-read]").forEach(showReadings);
document.querySelectorAll("form[data-enter-moves-on]").forEach(moveOnWithEnter);
document.querySelectorAll("form[data-warn]").forEach(warnBeforeLeaving);
document.querySelectorAll("[data-saved]").forEach((note) => drafts.write(note.dataset.saved, {}));
document.querySelectorAll("form[data-draft]").forEach(keepDraft);
for (const link of document.querySelectorAll("a[data-forget]")) {
  link.addEventListener("click", () => drafts.write(link.dataset.forget, {}));
}
// Typing replaces a stored answer, as it does in the boxes that Enter moves on to.
document.querySelector(".entry input[autofocus]")?.select();
document.querySelectorAll("button[data-print]").forEach(offerPrinting);
// The second half of a double tap may land on the page that the first has brought.
for (const button of document.querySelectorAll("button[value=hint], button[value=solution]")) {
  button.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
}
document.querySelectorAll("#verdict").forEach(passFocusOn);
// So that "back" and "reload" fetch the page instead of asking to send its form again.
if (document.querySelector("form[data-reload-gets]")) history.replaceState(null, "", location.href);
