// Swaps each new edition of the report into the page, and keeps the reader's place.
(() => {
  let edition = document.currentScript.dataset.edition;
  let place = null; // outlasts a faulty spec, which has no report

  const notice = document.createElement("div");
  notice.setAttribute("role", "status");
  notice.style.cssText =
    "position: fixed; z-index: 99; top: 0.8rem; right: 0.8rem; padding: 0.4em 0.9em; border-radius: 0.3em;" +
    "background: #8a5a00; color: white; font: bold 14px Arial, sans-serif";

  function say(text) {
    notice.textContent = text;
    if (text) document.documentElement.append(notice);
    else notice.remove();
  }

  // Each is named by its heading and its words without numbers, which any edit can change. An analysis that is
  // adopted moves to another chapter, and must be known there.
  function landmarks() {
    const found = new Map();
    const counts = new Map();
    let heading = "";
    for (const element of document.querySelectorAll(":is(h1, h2, h3, p, tr, figure, pre):not(.contents *)")) {
      const words = element.textContent.replace(/\(adopted\)|\b[A-Z]\.(?=\d)/g, "").replace(/[\d\s.,–−-]+/g, " ").trim().slice(0, 60);
      if (/^H\d/.test(element.tagName)) heading = words;
      const name = `${heading}|${element.tagName}|${words}`;
      counts.set(name, (counts.get(name) || 0) + 1);
      found.set(`${name}|${counts.get(name)}`, element);
    }
    return found;
  }

  // The first landmark in the window, and then those above it in case that one has gone.
  function placeNow() {
    const marks = [];
    for (const [name, element] of scrollY > 0 ? landmarks() : []) {
      const box = element.getBoundingClientRect();
      if (box.height > 0) marks.unshift([name, box.top]);
      if (box.height > 0 && box.top >= 0) break;
    }
    return { marks, scrolled: scrollY };
  }

  function returnTo({ marks, scrolled }) {
    const found = landmarks();
    const [name, top] = marks.find(([name]) => found.has(name)) || [];
    scrollTo(scrollX, name ? scrollY + found.get(name).getBoundingClientRect().top - top : scrolled);
  }

  // A picture has no height until it is loaded, and would move the text. Those that are shown already are kept.
  async function loaded(body) {
    const shown = new Map([...document.images].map((image) => [image.getAttribute("src"), image]));
    const kept = [];
    const loading = [];
    for (const image of body.querySelectorAll("img")) {
      const same = shown.get(image.getAttribute("src"));
      shown.delete(image.getAttribute("src"));
      if (same?.isEqualNode(image)) kept.push([image, same]);
      else {
        const own = document.importNode(image);
        kept.push([image, own]);
        if (!own.complete) loading.push(new Promise((done) => (own.onload = own.onerror = done)));
      }
    }
    await Promise.all(loading);
    return kept;
  }

  async function update() {
    const page = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
    const script = page.querySelector("script[data-edition]");
    script.remove();
    const pictures = await loaded(page.body);
    if (!document.body.hasAttribute("data-faulty")) place = placeNow();
    const contents = document.querySelector(".contents > ol")?.scrollTop;
    const gaps = pictures.map(([image, picture]) => {
      const gap = page.createComment("");
      image.replaceWith(gap);
      return [gap, picture];
    });
    if (!document.head.isEqualNode(page.head)) document.head.replaceChildren(...page.head.childNodes);
    document.body = page.body;
    for (const [gap, picture] of gaps) gap.replaceWith(picture);
    if (place && !document.body.hasAttribute("data-faulty")) returnTo(place);
    document.querySelector(".contents > ol")?.scrollTo(0, contents || 0);
    edition = script.dataset.edition;
  }

  async function watch() {
    for (;;) {
      try {
        if ((await (await fetch(`/changed?${edition}`)).text()) === "yes") {
          say("Updating…");
          await update();
        }
        say("");
      } catch {
        say("The preview has stopped. This page may be out of date.");
        await new Promise((done) => setTimeout(done, 1000));
      }
    }
  }

  addEventListener("load", () => setTimeout(watch));
})();
