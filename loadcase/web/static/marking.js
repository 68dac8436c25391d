// Keys and uploads for the instructor's pages. Each page also works without this script.
"use strict";

const PIECE = 900_000; // bytes, which fit into one request
const TRIES = 4;

// An element with data-key is pressed by that key. Letters and digits are left to a box that is being typed in.
function offerKeys(form) {
  history.replaceState(null, "", form.dataset.keys); // Back and reload lead to this paper, and not to the next one
  const isShown = () => [...document.querySelectorAll("img.scan:not([loading])")].every((image) => image.complete);
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const isTyping = event.target.matches("input[type=text]");
    if (event.key === "Escape" && isTyping) return event.target.blur();
    if (event.key === "Enter") {
      if (event.target.closest("a, button, summary") || (event.target.form && event.target.form !== form)) return;
      event.preventDefault();
      // A key that is held down, or pressed before the picture is there, must not pass a paper unseen.
      if (!event.repeat && isShown()) form.requestSubmit(form.querySelector("button.primary"));
      return;
    }
    if (event.key.length === 1 && isTyping) return;
    const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const target = [...document.querySelectorAll("[data-key]")].find((each) => each.dataset.key === name);
    if (!target || event.repeat) return;
    event.preventDefault();
    if (target.matches("input[type=text]")) return target.focus(), target.select();
    target.click();
    if (target.matches("summary")) (target.parentElement.open ? target : document.body).scrollIntoView();
    else target.scrollIntoView({ block: "nearest" });
  });
}

function showSum(output) {
  const { form, dataset } = output;
  const written = (points) => points.toLocaleString(document.documentElement.lang);
  const show = () => {
    const items = [...form.querySelectorAll("[data-points]:checked")].map((item) => Number(item.dataset.points));
    const sum = items.reduce((a, b) => a + b, Number(form.elements.extra.value.replace(",", ".")) || 0);
    const points = Math.min(Math.max(sum, Number(dataset.least)), Number(dataset.most));
    output.textContent = `${written(points)} / ${written(Number(dataset.most))}`;
  };
  form.addEventListener("input", show);
  show();
}

async function sendPiece(form, fields, piece) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ csrf: form.elements.csrf.value, ...fields })) body.append(name, value);
  body.append("file", piece);
  for (let attempt = 1; attempt <= TRIES; attempt++) {
    const reply = await fetch(form.action, { method: "POST", body }).catch(() => null);
    if (reply?.ok) return;
    if (reply && reply.status < 500) break;
    await new Promise((done) => setTimeout(done, 1000 * attempt));
  }
  throw new Error("not sent");
}

function uploadInPieces(form) {
  const [bar, fault, button] = ["progress", "[role=alert]", "button"].map((name) => form.querySelector(name));
  let isBusy = false;
  addEventListener("beforeunload", (event) => isBusy && event.preventDefault());
  if ("reload" in form.dataset) setInterval(() => isBusy || form.elements.file.files.length || location.reload(), 2000);
  form.addEventListener("submit", async (event) => {
    const files = [...form.elements.file.files];
    if (!files.length) return;
    event.preventDefault();
    Object.assign(bar, { hidden: false, value: 0, max: files.reduce((sum, file) => sum + file.size, 1) });
    isBusy = button.disabled = fault.hidden = true;
    try {
      for (const file of files) {
        const bytes = crypto.getRandomValues(new Uint8Array(16));
        const upload = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
        for (let start = 0; start === 0 || start < file.size; start += PIECE) {
          const piece = file.slice(start, start + PIECE);
          await sendPiece(form, { upload, start, size: file.size, name: file.name, count: files.length }, piece);
          bar.value += piece.size;
        }
      }
      isBusy = false;
      location.replace(form.action);
    } catch {
      isBusy = button.disabled = false;
      Object.assign(fault, { hidden: false, textContent: form.dataset.upload });
    }
  });
}

// Building, or fixing a scale, takes what the server has, and not what stands unsent in the page's first form.
function waitForSaving(form) {
  const other = document.querySelector("main form");
  const isEdited = (field) =>
    field.matches("select")
      ? !field.selectedOptions[0].defaultSelected && (field.selectedIndex > 0 || !!field.querySelector("[selected]"))
      : field.checked !== field.defaultChecked || (field.type !== "checkbox" && field.value !== field.defaultValue);
  form.addEventListener("submit", (event) => {
    if (![...other.querySelectorAll("input, select, textarea")].some(isEdited)) return;
    event.preventDefault();
    alert(form.dataset.needsSaved);
  });
}

function refuseLargeFiles(form) {
  const field = form.querySelector("input[type=file]");
  field.addEventListener("change", () => {
    const size = [...field.files].reduce((sum, file) => sum + file.size + 1000, 0);
    field.setCustomValidity(size > Number(form.dataset.limit) ? form.dataset.tooLarge : "");
  });
}

const zone = document.querySelector("form[data-draft='new course'] input[name=timezone]");
if (zone && !zone.value) zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "";

document.querySelectorAll("form[data-needs-saved]").forEach(waitForSaving);
document.querySelectorAll("form[data-limit]").forEach(refuseLargeFiles);
document.querySelectorAll("form[data-keys]").forEach(offerKeys);
document.querySelectorAll("output[data-most]").forEach(showSum);
document.querySelectorAll("form[data-upload]").forEach(uploadInPieces);
