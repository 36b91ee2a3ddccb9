// The dialogs: sharing, downloading and the visitor's drafts.

import { button, byId, html } from "../../../cinq-session/page/viewer/dom.js";
import { download } from "../../../cinq-session/page/viewer/save.js";
import { allDrafts, deleteDraft } from "../drafts.js";
import { troubleOf } from "../engine/client.js";

/** @import { Draft } from "../drafts.js" */
/** @import { Client } from "../engine/client.js" */
/** @import { Chance, Link, Menus, News, Project } from "../engine/protocol.js" */

/** @param {string} id */
export function showDialog(id) {
  const dialog = /** @type {HTMLDialogElement} */ (byId(id));
  if (!dialog.open) dialog.showModal();
  return dialog;
}

/** The address of this page without its fragment. */
export function pageAddress() {
  return location.href.split("#")[0];
}

/** @param {Client} client @param {Link} link */
export async function share(client, link) {
  const address = `${pageAddress()}#${await client.ask("make-link", { link })}`;
  const [field, embed] = /** @type {HTMLInputElement[]} */ ([byId("link"), byId("embed")]);
  const size = { width: "100%", height: 520 };
  const frame = html("iframe", { src: `${address}&embed`, title: "A Scheme program", ...size });
  [field.value, embed.value] = [address, new XMLSerializer().serializeToString(frame)];
  embed.value = embed.value.replace(/ xmlns="[^"]*"/, "");
  byId("is-local").hidden = location.protocol !== "file:";
  byId("copied").textContent = "";
  showDialog("sharing");
  field.select();
  byId("copied").textContent = await Promise.resolve()
    .then(() => navigator.clipboard.writeText(address))
    .then(
      () => "The link has been copied.",
      () => "Copy the link from here.",
    );
}

/** @param {Client} client @param {Menus} menus @param {Project} project @param {Chance} chance */
export function offerDownloads(client, { formats }, project, chance) {
  const status = byId("download-status");
  const stem = project.files[project.main].name.replace(/\.[^.]*$/, "");
  const files = project.files.map(({ name, text }) =>
    button(name, {}, () => download(new Blob([text]), name)),
  );
  const traces = formats.map(({ name, about, extension }) => {
    const onNews = (/** @type {News} */ { bytes }) =>
      bytes && download(new Blob([bytes]), stem + extension);
    const write = async () => {
      status.textContent = "Writing the trace…";
      status.textContent = await client
        .ask("trace", { project, chance, format: name }, { onNews })
        .then(
          ({ remarks }) => remarks.join("; "),
          (error) => troubleOf(error).message,
        );
    };
    return html("li", {}, button(name, {}, write), about);
  });
  status.textContent = "";
  byId("download-files").replaceChildren(...files);
  byId("download-traces").replaceChildren(...traces);
  showDialog("downloads").onclose = () => client.stop(2000);
}

/** @param {(draft: Draft) => void} open */
export function offerDrafts(open) {
  const dialog = showDialog("drafts");
  const rows = allDrafts().map((draft) => {
    const { files, main } = draft.project;
    const title = `${files[main].name}, ${new Date(draft.time).toLocaleString()}`;
    const line = files[main].text.split("\n").findLast((text) => /^\(/.test(text)) ?? "";
    const choose = () => {
      dialog.close();
      open(draft);
    };
    const remove = () => {
      if (confirm(`Delete ${title}?`)) deleteDraft(draft.key);
      offerDrafts(open);
    };
    return html(
      "li",
      {},
      button(title, {}, choose),
      html("code", { class: "grow" }, line.slice(0, 80)),
      button("Delete", { "aria-label": `Delete ${title}` }, remove),
    );
  });
  byId("draft-list").replaceChildren(...rows);
  byId("no-drafts").hidden = rows.length > 0;
}
